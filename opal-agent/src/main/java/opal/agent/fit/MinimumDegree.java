package opal.agent.fit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Orders the unknowns of a sparse symmetric system so that its Cholesky factor stays sparse. */
final class MinimumDegree {
  private MinimumDegree() {}

  /**
   * Returns each unknown's position. The neighbour sets, which include the unknown itself, are used
   * up.
   */
  static int[] positions(BitSet[] neighbours) {
    int n = neighbours.length;
    int[] degree = Arrays.stream(neighbours).mapToInt(BitSet::cardinality).toArray();
    int[] position = new int[n];
    var left =
        new TreeSet<Integer>(
            Comparator.<Integer>comparingInt(i -> degree[i]).thenComparingInt(i -> i));
    IntStream.range(0, n).forEach(left::add);
    boolean dense = false;
    for (int step = 0; step < n; step++) {
      int next = requireNonNull(left.pollFirst());
      position[next] = step;
      dense |= degree[next] == n - step;
      BitSet clique = neighbours[next];
      for (int other = dense ? -1 : clique.nextSetBit(0);
          other >= 0;
          other = clique.nextSetBit(other + 1)) {
        if (other != next) {
          left.remove(other);
          neighbours[other].or(clique);
          neighbours[other].clear(next);
          degree[other] = neighbours[other].cardinality();
          left.add(other);
        }
      }
    }
    return position;
  }
}
