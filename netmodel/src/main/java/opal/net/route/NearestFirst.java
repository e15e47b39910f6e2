package opal.net.route;

import java.util.Arrays;
import opal.net.internal.Incidence;

/** Works out {@link ProbeSet#nearestFirst}, in time that is linear in the hops. */
final class NearestFirst {
  private static final int[] NONE = {};

  private NearestFirst() {}

  /**
   * Orders the probes.
   *
   * @param crossed each probe's links
   * @param byHops the probes, fewest hops first; a probe's place here is its rank
   */
  static int[] order(int[][] crossed, int[] byHops, int links) {
    int[] fresh = Arrays.stream(byHops).map(probe -> crossed[probe].length).toArray();
    // The queue holds base[fresh] + rank. Only the probes with f hops or more can have f fresh
    // ones, so each f needs room for just their ranks.
    int[] base = new int[fresh.length == 0 ? 1 : fresh[fresh.length - 1] + 1];
    for (int count = 1, shorter = 0; count < base.length; count++) {
      while (fresh[shorter] < count) {
        shorter++;
      }
      base[count] = base[count - 1] + fresh.length - shorter;
    }
    var queue = new IndexQueue(base[base.length - 1] + fresh.length);
    for (int rank = 0; rank < fresh.length; rank++) {
      queue.add(base[fresh[rank]] + rank);
    }
    int[][] ranksByLink = Incidence.byLink(links, byHops.length, rank -> crossed[byHops[rank]]);
    int[] order = new int[byHops.length];
    for (int step = 0; step < order.length; step++) {
      int least = queue.least();
      queue.remove(least);
      int fewest = 0;
      while (least >= base[fewest] + fresh.length) {
        fewest++;
      }
      fresh[least - base[fewest]] = 0;
      order[step] = byHops[least - base[fewest]];
      for (int link : crossed[order[step]]) {
        for (int rank : ranksByLink[link]) {
          if (fresh[rank] > 0) {
            queue.remove(base[fresh[rank]] + rank);
            queue.add(base[--fresh[rank]] + rank);
          }
        }
        ranksByLink[link] = NONE;
      }
    }
    return order;
  }
}
