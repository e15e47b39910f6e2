package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import opal.net.span.SparseVector;

/**
 * Variances under the inverse of a matrix A that is too large to factor, from draws whose
 * covariance it is.
 *
 * <p>For a sum of links at one node, the variance that it would have if all other links were known
 * is exact, and only the rest is sampled. If that rest is the share f, then N draws give the
 * variance a standard error of at most f √(2/N) of itself. Each variance is raised for that error,
 * as Student's t would raise it. An instance belongs to one thread.
 */
final class SampledInverse implements SparseSystem.SelectedInverse {
  static final int FEWEST_DRAWS = 32;

  /** These give a standard error of a tenth, even if all of a variance is sampled. */
  static final int MOST_DRAWS = 200;

  /**
   * The normal points that the variances are meant for: that of one link's interval, and about that
   * of the many sums which bound a link together.
   */
  private static final double LINK_POINT = 2;

  private static final double SUM_POINT = 3.5;

  private record Variance(double exact, double sampled) {
    double sampledShare() {
      return sampled == 0 ? 0 : sampled / (exact + sampled);
    }
  }

  private final NodeGroups groups;
  private final GroupInverses inverses;
  private final IntFunction<SparseVector> rows;

  /** Each draw by link. */
  private final List<double[]> draws = new ArrayList<>();

  /** By end, what is left of each draw once the end's group has explained its part. */
  private final List<double[]> remainders = new ArrayList<>();

  /** Zero between calls. */
  private final double[] scratch;

  /** Takes the sum of links that each link stands for. */
  SampledInverse(NodeGroups groups, GroupInverses inverses, IntFunction<SparseVector> rows) {
    this.groups = groups;
    this.inverses = inverses;
    this.rows = rows;
    scratch = new double[groups.group.length / 2];
  }

  /** Adds a draw x, with A x. */
  void add(double[] image, double[] x) {
    double[] remainder = new double[2 * x.length];
    inverses.solve(image, remainder);
    Arrays.setAll(remainder, end -> x[end / 2] - remainder[end]);
    draws.add(x);
    remainders.add(remainder);
  }

  int draws() {
    return draws.size();
  }

  /** How many draws give every link's variance a standard error of at most a tenth. */
  int drawsNeeded() {
    double share = 0;
    for (int link = 0; link < scratch.length; link++) {
      SparseVector row = rows.apply(link);
      share = Math.max(share, variance(row.indices(), row.values()).sampledShare());
    }
    return (int) Math.ceil(MOST_DRAWS * share * share);
  }

  @Override
  public boolean sampled() {
    return true;
  }

  @Override
  public double get(int link, int other) {
    SparseVector row = rows.apply(link);
    if (link == other) {
      return raised(variance(row.indices(), row.values()), LINK_POINT);
    }
    SparseVector second = rows.apply(other);
    return draws.stream().mapToDouble(x -> row.dot(x) * second.dot(x)).sum() / draws();
  }

  /** A sum is taken within each draw, as the errors of separate entries would not cancel. */
  @Override
  public double variance(SparseVector sum) {
    int most = 0;
    for (int k = 0; k < sum.size(); k++) {
      SparseVector row = rows.apply(sum.index(k));
      most += row.size();
      for (int i = 0; i < row.size(); i++) {
        scratch[row.index(i)] += sum.value(k) * row.value(i);
      }
    }
    int[] links = new int[most];
    double[] coefficients = new double[most];
    int size = 0;
    for (int k = 0; k < sum.size(); k++) {
      SparseVector row = rows.apply(sum.index(k));
      for (int i = 0; i < row.size(); i++) {
        links[size] = row.index(i);
        coefficients[size] = scratch[row.index(i)];
        scratch[row.index(i)] = 0;
        size += coefficients[size] == 0 ? 0 : 1;
      }
    }
    return raised(
        variance(Arrays.copyOf(links, size), Arrays.copyOf(coefficients, size)), SUM_POINT);
  }

  /**
   * The square of Student's point over the normal one, to first order, at N/f² degrees of freedom.
   */
  private double raised(Variance variance, double point) {
    double share = variance.sampledShare();
    return (variance.exact + variance.sampled)
        * (1 + (point * point + 1) / 2 * share * share / draws());
  }

  /** Of the groups that hold all the links, if any do, takes the one that explains most. */
  private Variance variance(int[] links, double[] coefficients) {
    int[] best = links;
    double exact = 0;
    for (int side = 0; side < 2 && links.length > 0; side++) {
      int group = groups.group[2 * links[0] + side];
      int[] ends = new int[links.length];
      boolean within = true;
      for (int k = 0; k < links.length && within; k++) {
        ends[k] = groups.endIn(group, links[k]);
        within = ends[k] >= 0;
      }
      double explained = within ? inverses.explained(ends, coefficients) : 0;
      if (explained > exact) {
        exact = explained;
        best = ends;
      }
    }
    double squares = 0;
    for (double[] draw : exact > 0 ? remainders : draws) {
      double value = Dense.gather(coefficients, best, draw);
      squares += value * value;
    }
    return new Variance(exact, squares / draws());
  }
}
