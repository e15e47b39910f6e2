/** Cross traffic: packets that share the queues with the probes. */
@NullMarked
package opal.net.traffic;

import org.jspecify.annotations.NullMarked;
