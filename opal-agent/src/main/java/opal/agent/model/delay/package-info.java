/** The variance of each link's delay, in ms², from the time stamps of unicast probes. */
@NullMarked
package opal.agent.model.delay;

import org.jspecify.annotations.NullMarked;
