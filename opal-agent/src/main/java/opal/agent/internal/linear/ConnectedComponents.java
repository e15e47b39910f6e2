package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the diagonal blocks of a sparse symmetric matrix. It is a union-find on plain arrays, as it
 * runs each time a scheduler plans.
 */
public final class ConnectedComponents {
  private ConnectedComponents() {}

  /**
   * Splits indices into the groups that overlapping sets join, each ascending and in the order of
   * their least members. Indices outside the first argument are ignored.
   */
  public static List<List<Integer>> of(IntStream indices, Stream<int[]> joined) {
    var members = new BitSet();
    indices.forEach(members::set);
    int[] parent = IntStream.range(0, members.length()).toArray();
    joined.forEach(set -> {
      int first = -1;
      for (int index : set) {
        if (members.get(index)) {
          int root = root(parent, index);
          first = first < 0 ? root : first;
          parent[root] = first;
        }
      }
    });
    Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
    members.stream()
        .forEach(index ->
            groups.computeIfAbsent(root(parent, index), root -> new ArrayList<>()).add(index));
    return List.copyOf(groups.values());
  }

  /** The root of an index in a union-find forest, whose path is halved on the way. */
  public static int root(int[] parent, int index) {
    int at = index;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
