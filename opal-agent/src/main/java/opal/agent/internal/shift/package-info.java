/** Steps in routes' delays, and the links that explain them. It works on plain arrays. */
@NullMarked
package opal.agent.internal.shift;

import org.jspecify.annotations.NullMarked;
