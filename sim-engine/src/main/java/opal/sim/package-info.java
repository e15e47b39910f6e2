/**
 * The discrete-event kernel: a clock in integer nanoseconds, a queue of events in (time, insertion)
 * order, and named random streams. It knows nothing of networks.
 */
@NullMarked
package opal.sim;

import org.jspecify.annotations.NullMarked;
