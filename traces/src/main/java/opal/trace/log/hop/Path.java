package opal.trace.log.hop;

import java.util.List;

/**
 * Who answered in some reports, exactly as they show it.
 *
 * @param probing what the tool was asked to do
 * @param log without a target, the number of its log, as only that log's reports show where it led
 * @param rows those who answered at each time to live, from 1
 * @param refused whether a router answered with an error such as "host unreachable"
 */
record Path(Probing probing, int log, List<List<Hop.Name>> rows, boolean refused) {}
