package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import opal.agent.internal.linear.BlockLayout;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/**
 * Unknowns of either sign that add to the means of normal routes, and are of no interest
 * themselves. They are profiled out: at any values of the links they take their least-squares
 * values. In the Hessian they are auxiliary unknowns, so the links' variances allow for them.
 */
public final class Nuisance {
  /**
   * One weighted measurement of a probe's nuisance unknowns.
   *
   * @param coefficients one for each of them
   * @param weight the inverse of its variance
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Row(double[] coefficients, double weight, double value) {}

  /** Which unknowns each probe depends on. It is immutable. */
  public static final class Layout {
    private final int[][] unknowns;
    private final int[] blocks;
    private final int size;
    private final SparsityPattern alone;
    private final AdditiveRoutes routes;

    private Layout(ProbeSet probes, Scale scale, int size, int[][] unknowns) {
      this.size = size;
      this.unknowns = unknowns;
      alone = new SparsityPattern(size, unknowns);
      blocks = new int[unknowns.length];
      var layout = new BlockLayout(probes);
      IntStream.range(0, size).forEach(_ -> layout.addAuxiliary());
      for (int m = 0; m < blocks.length; m++) {
        IntStream links = Arrays.stream(probes.segments(m).getFirst().indices());
        IntStream own = Arrays.stream(unknowns[m]).map(unknown -> probes.links() + unknown);
        blocks[m] = layout.add(IntStream.concat(links, own).toArray());
      }
      routes = new AdditiveRoutes(probes, scale, layout);
    }

    /** Lays out unicast probes, unless their matrix is too large to factor. */
    public static Optional<Layout> of(ProbeSet probes, Scale scale, int size, int[][] unknowns) {
      return Optional.of(new Layout(probes, scale, size, unknowns))
          .filter(layout -> !layout.routes.sparsity.tooLargeToFactor());
    }
  }

  /** The best unknowns at some links: the counts without them, and the cost of their own rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Profile(double[][] counts, double cost) {}

  private final Layout layout;
  private final List<Row> means;
  private final List<Row> direct;
  private final double[] prior;
  private final UnaryOperator<double[]> solver;

  /**
   * Takes the measurements.
   *
   * @param means by probe, its mean, to which its links add too
   * @param direct by probe, a measurement in which the links have no part
   * @param prior by unknown, the weight with which it is taken to be 0. Each must be fixed by this
   *     or by the rows
   */
  public Nuisance(Layout layout, List<Row> means, List<Row> direct, double[] prior) {
    this.layout = layout;
    this.means = means;
    this.direct = direct;
    this.prior = prior;
    var normal = SparseSystem.of(layout.alone, _ -> true);
    for (int m = 0; m < means.size(); m++) {
      normal.addRankOne(m, means.get(m).coefficients, means.get(m).weight);
      normal.addRankOne(m, direct.get(m).coefficients, direct.get(m).weight);
    }
    IntStream.range(0, prior.length)
        .forEach(unknown -> normal.addDiagonal(unknown, prior[unknown]));
    solver = normal.solver().orElseThrow();
  }

  AdditiveRoutes routes() {
    return layout.routes;
  }

  /** The least-squares values at some links. The second pass removes the first's rounding. */
  public double[] at(double[] x) {
    double[] values = new double[layout.size];
    for (int pass = 0; pass < 2; pass++) {
      double[] right = new double[values.length];
      Arrays.setAll(right, unknown -> -prior[unknown] * values[unknown]);
      for (int m = 0; m < means.size(); m++) {
        addResidual(m, means.get(m), links(m).dot(x), values, right);
        addResidual(m, direct.get(m), 0, values, right);
      }
      double[] step = solver.apply(right);
      Arrays.setAll(values, unknown -> values[unknown] + step[unknown]);
    }
    return values;
  }

  private SparseVector links(int probe) {
    return ((PathTerm) layout.routes.terms[probe]).row();
  }

  private void addResidual(int probe, Row row, double ofLinks, double[] values, double[] sum) {
    double residual = row.weight * (remainder(probe, row, values) - ofLinks);
    for (int k = 0; k < row.coefficients.length; k++) {
      sum[layout.unknowns[probe][k]] += row.coefficients[k] * residual;
    }
  }

  /** What the unknowns leave of a row's value. */
  private double remainder(int probe, Row row, double[] values) {
    double remainder = row.value;
    for (int k = 0; k < row.coefficients.length; k++) {
      remainder -= row.coefficients[k] * values[layout.unknowns[probe][k]];
    }
    return remainder;
  }

  Profile profile(double[] x) {
    double[] values = at(x);
    double[][] counts = new double[means.size()][];
    double squares = 0;
    for (int m = 0; m < counts.length; m++) {
      Row mean = means.get(m);
      counts[m] = new double[] {mean.weight, mean.weight * remainder(m, mean, values)};
      double residual = remainder(m, direct.get(m), values);
      squares += direct.get(m).weight * residual * residual;
    }
    for (int unknown = 0; unknown < values.length; unknown++) {
      squares += prior[unknown] * values[unknown] * values[unknown];
    }
    return new Profile(counts, squares / 2);
  }

  /** Adds the Hessian's entries that involve these unknowns. */
  void addCurvature(SparseSystem hessian) {
    for (int m = 0; m < means.size(); m++) {
      SparseVector links = links(m);
      double[] mean = means.get(m).coefficients;
      double[] own = direct.get(m).coefficients;
      double[][] block = new double[links.size() + mean.length][links.size() + mean.length];
      for (int i = 0; i < mean.length; i++) {
        double[] row = block[links.size() + i];
        double weighted = means.get(m).weight * mean[i];
        for (int k = 0; k < links.size(); k++) {
          row[k] = weighted * links.value(k);
        }
        for (int j = 0; j <= i; j++) {
          row[links.size() + j] = weighted * mean[j] + direct.get(m).weight * own[i] * own[j];
        }
      }
      hessian.addBlock(layout.blocks[m], block);
    }
    for (int unknown = 0; unknown < prior.length; unknown++) {
      hessian.addDiagonal(layout.routes.probes.links() + unknown, prior[unknown]);
    }
  }
}
