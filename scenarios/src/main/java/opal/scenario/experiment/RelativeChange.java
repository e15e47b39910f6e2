package opal.scenario.experiment;

/**
 * One mean over another, less 1, from runs that are paired by seed.
 *
 * @param value the change as a part of the baseline, or NaN unless the baseline is positive
 * @param margin half the width of its 95% interval, or NaN
 */
public record RelativeChange(double value, double margin) {
  /**
   * The baseline is a noisy mean too, so the margin is a ratio's, by the delta method: that of
   * difference − value · baseline, over the baseline. The three samples' margins give the
   * covariance that this needs. Where failed runs leave them with different runs they do not, and
   * the margin is the largest that any covariance would give.
   */
  static RelativeChange of(Sample difference, Sample compared, Sample baseline) {
    if (!(baseline.mean() > 0)) {
      return new RelativeChange(Double.NaN, Double.NaN);
    }
    double value = difference.mean() / baseline.mean();
    double ofDifference = difference.margin();
    double ofCompared = compared.margin();
    double ofBaseline = baseline.margin();
    if (difference.size() != compared.size() || difference.size() != baseline.size()) {
      return new RelativeChange(
          value, (ofDifference + Math.abs(value) * ofBaseline) / baseline.mean());
    }
    double twiceCovariance =
        ofCompared * ofCompared - ofBaseline * ofBaseline - ofDifference * ofDifference;
    double square =
        ofDifference * ofDifference
            - value * twiceCovariance
            + value * value * ofBaseline * ofBaseline;
    return new RelativeChange(value, Math.sqrt(Math.max(0, square)) / baseline.mean());
  }
}
