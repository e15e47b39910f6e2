package opal.scenario.script;

import java.util.Map;
import opal.net.packet.Fate;
import opal.net.topology.Link;

/**
 * One direction of a link in a scheduler's first run: a row of {@code drops-by-direction.csv}.
 *
 * @param link the link, written from the node that sends
 * @param probes how many probe packets met each fate
 * @param traffic the same for cross traffic
 */
public record DirectionOutcome(Link link, Map<Fate, Long> probes, Map<Fate, Long> traffic) {}
