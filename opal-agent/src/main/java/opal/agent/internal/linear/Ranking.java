package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The indices of a vector, largest entry first. Equal entries keep their order. */
public final class Ranking {
  private Ranking() {}

  /** Ranks all indices. */
  public static int[] of(double[] scores) {
    return of(scores, index -> true);
  }

  /** Ranks the indices that pass a filter. */
  public static int[] of(double[] scores, IntPredicate filter) {
    // A sort of boxed indices is several times slower, so each score is replaced by its rank.
    double[] sorted = Arrays.stream(scores).map(score -> -score).sorted().toArray();
    return IntStream.range(0, scores.length)
        .filter(filter)
        .mapToLong(
            index -> (long) Arrays.binarySearch(sorted, -scores[index]) << Integer.SIZE | index)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }
}
