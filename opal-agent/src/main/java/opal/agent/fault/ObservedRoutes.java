package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import opal.agent.model.Evidence;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * The evidence as counts on chains of links, whose outcomes are independent of each other.
 *
 * <p>A unicast probe is one chain. A multicast tree gives one between each two branch points. Its
 * packets are those that other branches show to have reached its top, and it loses those that no
 * receiver below it got. That all the branches below lose a packet at once is its background,
 * estimated as by Cáceres et al. (1999).
 */
final class ObservedRoutes {
  final List<RouteCount> routes = new ArrayList<>();

  ObservedRoutes(ProbeSet probes, Evidence evidence) {
    for (int m = 0; m < probes.size(); m++) {
      double sent = evidence.count(m);
      if (sent > 0 && probes.get(m).receivers() == 1) {
        routes.add(
            new RouteCount(probes.crossed(m), sent, Math.max(0, sent - evidence.received(m)), 0));
      } else if (sent > 0) {
        addTree(probes.get(m), probes.crossed(m), evidence.sums(m));
      }
    }
  }

  private void addTree(Probe tree, int[] crossed, double[] sums) {
    List<List<Integer>> children =
        Stream.<List<Integer>>generate(ArrayList::new).limit(crossed.length + 1L).toList();
    for (int hop = 0; hop < crossed.length; hop++) {
      children.get(tree.parent(hop) + 1).add(hop);
    }
    // The packets that reached the end of each hop, with the sender first.
    double[] reached = new double[crossed.length + 1];
    reached[0] = sums[0];
    for (int top = -1; top < crossed.length; top++) {
      if (reached[top + 1] == 0) {
        continue;
      }
      for (int start : children.get(top + 1)) {
        int end = start;
        while (tree.receiverAt(end) < 0 && children.get(end + 1).size() == 1) {
          end++;
        }
        double arrived = reached[top + 1];
        double seen = sums[2 + end];
        reached[end + 1] =
            tree.receiverAt(end) >= 0 ? seen : reached(children.get(end + 1), sums, seen, arrived);
        double unwitnessed =
            top < 0 || tree.receiverAt(top) >= 0
                ? 0
                : missedBy(children.get(top + 1), start, sums, arrived);
        double sent = arrived * (1 - unwitnessed);
        if (sent > 0) {
          routes.add(
              new RouteCount(
                  Arrays.copyOfRange(crossed, start, end + 1),
                  sent,
                  sent * Math.max(0, 1 - seen / arrived),
                  seen > 0 ? TableMath.log(reached[end + 1] / seen) : 0));
        }
      }
    }
  }

  /** The share of the packets at a node that all of its branches but one lose. */
  private static double missedBy(
      List<Integer> branches, int except, double[] sums, double reached) {
    double missed = 1;
    for (int hop : branches) {
      missed *= hop == except ? 1 : 1 - sums[2 + hop] / reached;
    }
    return missed;
  }

  /**
   * The number of packets at a branch point for which independent branches would show as many as
   * were seen.
   */
  private static double reached(List<Integer> branches, double[] sums, double seen, double most) {
    double low = seen;
    double high = most;
    for (int step = 0; step < 50 && seen > 0; step++) {
      double middle = (low + high) / 2;
      if (middle * (1 - missedBy(branches, -1, sums, middle)) > seen) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }
}
