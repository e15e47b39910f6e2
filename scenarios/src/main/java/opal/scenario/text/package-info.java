/** Results in words and short tables, for the terminal. */
@NullMarked
package opal.scenario.text;

import org.jspecify.annotations.NullMarked;
