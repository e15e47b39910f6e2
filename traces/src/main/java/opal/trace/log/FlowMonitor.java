package opal.trace.log;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.text.Limits;
import opal.text.Names;
import opal.text.Units;
import opal.text.XmlCursor;
import opal.trace.Delivery;
import opal.trace.log.scan.LogRecorder;

/**
 * Reads ns-3's FlowMonitor XML. A flow goes one way. Its loss is what was sent less what was
 * received: {@code lostPackets} leaves out the packets of the last ten seconds.
 */
final class FlowMonitor implements XmlCursor.Handler {
  private record Totals(long time, long sent, long received, FlowDelays delays) {}

  private final LogRecorder log;
  private final Map<String, Totals> flows = new LinkedHashMap<>();
  private final Map<String, List<String>> ends = new HashMap<>();

  /** The IPv4 and IPv6 classifiers each count from 1, and flows with one id share their totals. */
  private final Set<String> shared = new HashSet<>();

  private long pending;

  /** The flow whose element is open, and the latest element in it that is not a bin. */
  private String flow = "";

  private String element = "";

  FlowMonitor(LogRecorder log) {
    this.log = log;
  }

  void read(TextFile file) {
    XmlCursor.read(file, this);
    flows.forEach((id, totals) -> {
      List<String> addresses = ends.get(id);
      if (addresses == null) {
        throw new InputException(
            "flow " + Names.quote(id) + " has no addresses in a flow classifier");
      }
      if (shared.contains(id)) {
        log.notice(
            "flow "
                + Names.quote(id)
                + " is set aside: ns-3 gave that id to an IPv4 and an IPv6 flow, and summed"
                + " them");
        log.discard(totals.sent, totals.received);
      } else if (!log.countFlow(addresses.get(0), addresses.get(1), totals.sent, totals.received)) {
        int probe = log.oneWay(addresses.get(0), addresses.get(1));
        log.count(probe, totals.time, totals.sent, totals.received);
        totals.delays.delays().ifPresent(delays -> log.delays(probe, totals.time, delays));
      }
    });
    if (pending > 0) {
      log.notice(
          Names.count(pending, "packet")
              + " had neither arrived nor been given up when the simulation ended; they count as"
              + " lost");
    }
  }

  @Override
  public void start(String name, Map<String, String> attributes) {
    if (!name.equals("bin")) {
      element = name;
    } else if (element.equals("delayHistogram") && flows.containsKey(flow)) {
      flows.get(flow).delays.addBin(attributes);
    }
    if (!name.equals("Flow")) {
      return;
    }
    String id = attributes.getOrDefault("flowId", "");
    flow = id;
    if (attributes.containsKey("txPackets")) {
      long sent = Units.count(attributes.getOrDefault("txPackets", ""));
      long received = Units.count(attributes.getOrDefault("rxPackets", ""));
      if (received > sent) {
        log.notice(
            "flow "
                + Names.quote(id)
                + " received more than it sent, so duplicates hide its loss; it counts as none");
      }
      pending +=
          Math.max(0, sent - received - Units.count(attributes.getOrDefault("lostPackets", "0")));
      flows.put(
          id,
          new Totals(
              attributes.containsKey("timeFirstTxPacket")
                  ? Units.time(attributes.getOrDefault("timeFirstTxPacket", ""))
                  : Delivery.UNKNOWN,
              sent,
              received,
              new FlowDelays(attributes, received)));
    } else if (attributes.containsKey("sourceAddress")) {
      List<String> addresses =
          List.of(
              attributes.getOrDefault("sourceAddress", ""),
              attributes.getOrDefault("destinationAddress", ""));
      List<String> earlier = ends.put(id, addresses);
      if (earlier != null && !earlier.equals(addresses)) {
        shared.add(id);
      }
    }
    Limits.check(Math.max(flows.size(), ends.size()), Limits.PROBES, "flows");
  }
}
