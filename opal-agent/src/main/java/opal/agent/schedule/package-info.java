/**
 * The interface that schedulers implement, what they may see, and the schedulers that come with the
 * product.
 */
@NullMarked
package opal.agent.schedule;

import org.jspecify.annotations.NullMarked;
