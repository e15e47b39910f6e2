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
  /**
   * Where a chain's counts stand in its probe's {@link Evidence#sums}, and the factors that scale
   * them.
   */
  record Source(int top, int bottom, double perSent, double perLost) {
    double sent(double[] sums) {
      return perSent * sums[top];
    }

    double lost(double[] sums) {
      return perLost * Math.max(0, sums[top] - sums[bottom]);
    }
  }

  private static final Source UNICAST = new Source(0, 1, 1, 1);

  final List<RouteCount> routes = new ArrayList<>();
  final List<Source> sources = new ArrayList<>();

  /** The routes of probe m are those from {@code first[m]} up to {@code first[m + 1]}. */
  final int[] first;

  ObservedRoutes(ProbeSet probes, Evidence evidence) {
    first = new int[probes.size() + 1];
    for (int m = 0; m < probes.size(); m++) {
      if (evidence.count(m) > 0 && probes.get(m).receivers() == 1) {
        add(probes.crossed(m), UNICAST, evidence.sums(m), 0);
      } else if (evidence.count(m) > 0) {
        addTree(probes.get(m), probes.crossed(m), evidence.sums(m));
      }
      first[m + 1] = routes.size();
    }
  }

  private void add(int[] links, Source source, double[] sums, double background) {
    routes.add(new RouteCount(links, source.sent(sums), source.lost(sums), background));
    sources.add(source);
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
        int above = top < 0 ? 0 : 2 + top;
        if (sent > 0) {
          double missing = sums[above] - seen;
          double perLost = missing > 0 ? sent * (1 - seen / arrived) / missing : 0;
          add(
              Arrays.copyOfRange(crossed, start, end + 1),
              new Source(above, 2 + end, sent / sums[above], perLost),
              sums,
              seen > 0 ? TableMath.log(reached[end + 1] / seen) : 0);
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
