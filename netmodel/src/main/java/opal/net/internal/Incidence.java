package opal.net.internal;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Turns the links of each route into the routes over each link. */
public final class Incidence {
  private Incidence() {}

  /**
   * For each link, the numbers of the sets that hold it, in order and once for each time they do.
   *
   * @param linksOf gives the links of a set, such as a route, by its number
   */
  public static int[][] byLink(int links, int sets, IntFunction<int[]> linksOf) {
    int[] counts = new int[links];
    for (int set = 0; set < sets; set++) {
      for (int link : linksOf.apply(set)) {
        counts[link]++;
      }
    }
    int[][] byLink = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int set = sets - 1; set >= 0; set--) {
      for (int link : linksOf.apply(set)) {
        byLink[link][--counts[link]] = set;
      }
    }
    return byLink;
  }
}
