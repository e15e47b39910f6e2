package opal.agent.internal.fit;

import opal.agent.design.ProbeInformation;
import opal.agent.internal.linear.BlockLayout;
import opal.agent.internal.linear.SparseSystem;
import opal.net.span.SparseVector;

/** A unicast probe, whose outcome depends on the sum of x over its crossings. */
final class PathTerm implements LikelihoodTerm {
  private final int block;
  private final SparseVector row;
  private final int[] links;
  private final double[] crossings;

  PathTerm(SparseVector row, BlockLayout layout) {
    this.row = row;
    links = row.indices();
    crossings = row.values();
    block = layout.add(links);
  }

  @Override
  public int[] links() {
    return links;
  }

  /** How often the route crosses each link. */
  SparseVector row() {
    return row;
  }

  private void addRow(double multiple, double[] sum) {
    for (int k = 0; k < links.length; k++) {
      sum[links[k]] += crossings[k] * multiple;
    }
  }

  @Override
  public void addExposure(Scale scale, double[] counts, double[] exposure) {
    addRow(scale.exposure(counts[0], counts[1]), exposure);
  }

  @Override
  public double value(Scale scale, double[] counts, double[] x) {
    return scale.cost(row.dot(x), counts[0], counts[1]);
  }

  @Override
  public void addDerivatives(
      Scale scale,
      double[] counts,
      double[] x,
      double[] gradient,
      SparseSystem hessian,
      boolean expected) {
    Scale.Local local = scale.at(row.dot(x));
    addRow(local.score(counts[0], counts[1]), gradient);
    hessian.addRankOne(
        block,
        crossings,
        expected ? counts[0] * (1 / local.variance()) : local.curvature(counts[0], counts[1]));
  }

  @Override
  public Score score(Scale scale, double[] x) {
    Scale.Local local = scale.at(row.dot(x));
    return (counts, gradient) -> addRow(local.score(counts[0], counts[1]), gradient);
  }

  @Override
  public ProbeInformation information(Scale scale, double[] x, double[] slopes, double dispersion) {
    double root = 1 / Math.sqrt(dispersion * scale.at(row.dot(x)).variance());
    double[] v = new double[links.length];
    for (int k = 0; k < v.length; k++) {
      v[k] = crossings[k] * slopes[links[k]] * root;
    }
    return ProbeInformation.rankOne(links, v);
  }
}
