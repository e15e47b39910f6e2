package opal.agent.model.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.internal.linear.ConnectedComponents;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The inverse κ of a basis's routing matrix, by its entries that are not 0. Row l says how
 * coordinate l's logarithm of delivery follows from those of the probes.
 *
 * <p>The A-optimum needs, for each probe, a sum over its column of w κ² μ². Probes whose columns of
 * w κ² are equal share one sum. The n routes of an odd cycle all do, so that one outcome there
 * costs O(n) and not O(n²).
 */
final class BasisInverse {
  private static final double ROUNDING = 1e-9;

  /**
   * What one probe's outcome moves.
   *
   * @param exponents twice each distinct entry of its column
   * @param runs the coordinates that have an entry there
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read after every probe.
  record Column(double[] exponents, Run[] runs) {}

  /**
   * One coordinate of a column, or consecutive ones whose equal rows enter a single sum.
   *
   * @param first the first of them
   * @param exponentOf for each, the index of its exponent
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read after every probe.
  record Run(int first, int[] exponentOf) {}

  /**
   * The sums that one coordinate enters.
   *
   * @param identified whether it is a link's own, and does not stand for several confounded links
   * @param sums their indices
   * @param squares its factor w κ² in each
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read after every probe.
  record Row(boolean identified, int[] sums, double[] squares) {
    boolean isLike(Row other) {
      return identified == other.identified
          && Arrays.equals(sums, other.sums)
          && Arrays.equals(squares, other.squares);
    }
  }

  final Column[] columns;
  final Row[] rows;

  /** For each probe, the index of its sum. */
  final int[] sumOf;

  private int sums;

  BasisInverse(ProbeSet probes, Learnable learnable, Goal goal) {
    int size = probes.size();
    columns = new Column[size];
    rows = new Row[size];
    sumOf = new int[size];
    int[] links = learnable.representatives();
    int[] coordinates = learnable.coordinates();
    // Probe m is the index size + m here, so that a group lists coordinates and then probes.
    for (List<Integer> group :
        ConnectedComponents.of(
            IntStream.range(0, 2 * size),
            IntStream.range(0, size)
                .mapToObj(m ->
                    IntStream.concat(
                            Arrays.stream(probes.crossed(m))
                                .map(link -> coordinates[link])
                                .filter(l -> l >= 0),
                            IntStream.of(size + m))
                        .toArray()))) {
      int count = group.size() / 2;
      int[] own = new int[count];
      int[] members = new int[count];

      for (int i = 0; i < count; i++) {
        own[i] = group.get(i);
        members[i] = group.get(count + i) - size;
      }
      var kappa = new DMatrixRMaj(count, count);
      for (int m = 0; m < count; m++) {
        SparseVector route = probes.segments(members[m]).get(0);
        for (int l = 0; l < count; l++) {
          kappa.set(m, l, route.get(links[own[l]]));
        }
      }
      CommonOps_DDRM.invert(kappa);
      fill(kappa, own, members, l -> learnable.identifies(links[l]), l -> goal.weight(links[l]));
    }
  }

  /** How many distinct sums there are. */
  int sums() {
    return sums;
  }

  /**
   * Takes κ for a group of coordinates and the probes that tie them, of which there are as many.
   */
  private void fill(
      DMatrixRMaj kappa,
      int[] own,
      int[] members,
      IntPredicate identified,
      IntToDoubleFunction weight) {
    int count = own.length;
    int[][] entries = new int[count][];
    Map<Integer, List<Integer>> firstsByHash = new HashMap<>();
    List<Integer> firsts = new ArrayList<>();
    for (int m = 0; m < count; m++) {
      entries[m] = entries(kappa, m);
      List<Integer> alike =
          firstsByHash.computeIfAbsent(Arrays.hashCode(entries[m]), hash -> new ArrayList<>());
      int first = m;
      for (int i = 0; i < alike.size() && first == m; i++) {
        first = sameSquares(kappa, alike.get(i), m) ? alike.get(i) : m;
      }
      if (first == m) {
        alike.add(m);
        firsts.add(m);
      }
      sumOf[members[m]] = first == m ? sums++ : sumOf[members[first]];
    }
    for (int l = 0; l < count; l++) {
      int[] entered = new int[firsts.size()];
      double[] squares = new double[entered.length];
      int found = 0;
      for (int m : firsts) {
        if (Math.abs(kappa.get(l, m)) > ROUNDING) {
          entered[found] = sumOf[members[m]];
          squares[found++] = weight.applyAsDouble(own[l]) * kappa.get(l, m) * kappa.get(l, m);
        }
      }
      rows[own[l]] =
          new Row(
              identified.test(own[l]),
              Arrays.copyOf(entered, found),
              Arrays.copyOf(squares, found));
    }
    for (int m = 0; m < count; m++) {
      columns[members[m]] = column(kappa, m, entries[m], own);
    }
  }

  private static int[] entries(DMatrixRMaj kappa, int m) {
    int[] entries = new int[kappa.numRows];
    int found = 0;
    for (int l = 0; l < entries.length; l++) {
      if (Math.abs(kappa.get(l, m)) > ROUNDING) {
        entries[found++] = l;
      }
    }
    return Arrays.copyOf(entries, found);
  }

  private static boolean sameSquares(DMatrixRMaj kappa, int one, int other) {
    for (int l = 0; l < kappa.numRows; l++) {
      if (Math.abs(kappa.get(l, one)) != Math.abs(kappa.get(l, other))) {
        return false;
      }
    }
    return true;
  }

  private Column column(DMatrixRMaj kappa, int m, int[] entries, int[] own) {
    int[] exponentOf = new int[entries.length];
    double[] exponents = new double[entries.length];
    Map<Double, Integer> indices = new HashMap<>();
    List<Run> runs = new ArrayList<>();
    for (int k = 0, start = 0; k < entries.length; k++) {
      double exponent = 2 * kappa.get(entries[k], m);
      exponentOf[k] = indices.computeIfAbsent(exponent, first -> indices.size());
      exponents[exponentOf[k]] = exponent;
      int l = own[entries[k]];
      if (k + 1 == entries.length
          || own[entries[k + 1]] != l + 1
          || rows[l].sums.length > 1
          || !rows[l].isLike(rows[l + 1])) {
        runs.add(new Run(own[entries[start]], Arrays.copyOfRange(exponentOf, start, k + 1)));
        start = k + 1;
      }
    }
    return new Column(Arrays.copyOf(exponents, indices.size()), runs.toArray(new Run[0]));
  }
}
