package opal.agent.internal.dependence;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import opal.agent.internal.time.Batching;

/** For each batch and link, a residual and the weight of the packets behind it. */
final class BatchTable {
  private final int links;
  private final int further;
  private final double[][] residuals = new double[Batching.BATCHES][];
  private final double[][] weights = new double[Batching.BATCHES][];

  BatchTable(int links) {
    this(links, 0);
  }

  /** Residuals have further entries, until they are {@linkplain #replaceResiduals replaced}. */
  BatchTable(int links, int further) {
    this.links = links;
    this.further = further;
  }

  /** A batch's residuals themselves, for adding to. */
  double[] residuals(int batch) {
    if (residuals[batch] == null) {
      residuals[batch] = new double[links + further];
      weights[batch] = new double[links];
    }
    return residuals[batch];
  }

  void add(int batch, int[] to, double residual, double weight) {
    double[] own = residuals(batch);
    for (int link : to) {
      own[link] += residual;
      weights[batch][link] += weight;
    }
  }

  /** The last batch before this one that has residuals, or −1. */
  int before(int batch) {
    int earlier = batch - 1;
    while (earlier >= 0 && residuals[earlier] == null) {
      earlier--;
    }
    return earlier;
  }

  void replaceResiduals(UnaryOperator<double[]> map) {
    Arrays.setAll(residuals, b -> residuals[b] == null ? residuals[b] : map.apply(residuals[b]));
  }

  /**
   * The dependence among the batches. The other parameters are those of {@link Dependence}.
   *
   * @param variance by link, that of the sum of its residuals if outcomes are independent
   * @param pairs by link, the expected sum of the residuals' squares and neighbouring products; 0
   *     if not known
   */
  Dependence dependence(
      IntToDoubleFunction variance,
      IntToDoubleFunction pairs,
      IntToDoubleFunction kurtosis,
      IntToDoubleFunction rarity) {
    double[][] moves = Arrays.stream(residuals).filter(Objects::nonNull).toArray(double[][]::new);
    double[][] sizes = Arrays.stream(weights).filter(Objects::nonNull).toArray(double[][]::new);
    var series = new BatchMeans[links];

    for (int link = 0; link < links; link++) {
      double error = Math.sqrt(variance.applyAsDouble(link));
      double[] own = new double[error > 0 && Double.isFinite(error) ? moves.length : 0];
      double[] ownSizes = new double[own.length];
      for (int b = 0; b < own.length; b++) {
        own[b] = moves[b][link] / error;
        ownSizes[b] = sizes[b][link];
      }
      series[link] = new BatchMeans(own, ownSizes, pairs.applyAsDouble(link) / (error * error));
    }
    return new Dependence(series, kurtosis, rarity);
  }
}
