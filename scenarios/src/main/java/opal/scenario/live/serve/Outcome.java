package opal.scenario.live.serve;

import java.util.List;
import java.util.OptionalLong;

/**
 * What the network reports of one packet. Times are in nanoseconds.
 *
 * @param received for each of the probe's routes, when the packet arrived, or nothing if it was
 *     lost
 */
public record Outcome(long seq, long sent, List<OptionalLong> received) {}
