package opal.agent.internal.fit;

import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparseSystem.SelectedInverse;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/**
 * The covariance of a fit, and what its estimates would be if they could be negative.
 *
 * <p>Holding links at 0 raises them on average, and so lowers a link that their routes share. Over
 * thousands of routes that bias outgrows the shared link's standard error. One step of Fisher
 * scoring without the bound removes it (Le Cam's one-step estimator).
 */
public final class UnclippedFit {
  /** The events that the variances assume beyond those seen: z², as in Agresti and Coull's. */
  private static final double EVENTS = WaldIntervals.Z * WaldIntervals.Z;

  /** A route's variance that is too small by less than this is not worth a second inversion. */
  private static final double TOLERATED = 1.25;

  /** About the chance that some link of a model that holds seems to be negative. */
  private static final double CHANCE = 0.005;

  final AdditiveLikelihood data;
  final RowSpace space;
  final double[] x;

  /** Each link's x as if it had had the further events. The variances are taken there. */
  private final double[] padded;

  /** By probe, the factor on the variance that it has at {@link #padded}. */
  private final double[] dispersions;

  private double[] unclipped;
  private Optional<SelectedInverse> covariance = Optional.empty();

  /** Takes the maximum of the likelihood, and the space that the trials span. */
  public UnclippedFit(AdditiveLikelihood data, double[] x, RowSpace space) {
    this.data = data;
    this.space = space;
    this.x = x;
    unclipped = x;
    padded = data.padded(x, EVENTS);
    dispersions = Dispersions.ones(data.routes.terms.length).fitted();
    solve();
    if (covariance.isPresent() && padRoutes(covariance.get())) {
      solve();
    }
  }

  private void solve() {
    double[] gradient = new double[x.length];
    SparseSystem information = data.information(padded, space, dispersions, gradient);
    if (IntStream.range(0, x.length).anyMatch(link -> x[link] == 0 && data.alive(link))) {
      unclipped =
          information
              .solveRoughly(gradient)
              .map(step -> data.perLink(link -> padded[link] - step[link]))
              .orElse(x);
    }
    covariance = information.invert();
  }

  /**
   * Padding a busy link adds next to nothing, although a few packets of one route may be all that
   * tells it from its neighbours. So each route is also padded by itself, with a share of the
   * events that is its leverage, as in Firth's correction. Returns whether that changed any.
   */
  private boolean padRoutes(SelectedInverse inverse) {
    boolean changed = false;
    for (int probe = 0; probe < dispersions.length; probe++) {
      if (data.tried(probe) && data.routes.terms[probe] instanceof PathTerm path) {
        double factor = shortfall(probe, path.row(), inverse);
        if (factor > TOLERATED && Double.isFinite(factor)) {
          dispersions[probe] = factor;
          changed = true;
        }
      }
    }
    return changed;
  }

  /** A route's variance under its own padding, over that under its links'. */
  private double shortfall(int probe, SparseVector row, SelectedInverse inverse) {
    Scale scale = data.scale;
    double variance = scale.at(row.dot(padded)).variance();
    double y = Math.max(row.dot(x), row.dot(unclipped));
    double exposure = Math.max(1, data.exposure(probe));
    double most = scale.at(scale.padded(y, exposure, EVENTS)).variance() / variance;
    if (!(most > TOLERATED)) {
      return 1;
    }
    double leverage = data.trials(probe) * inverse.variance(row.filter(space::isPivot)) / variance;
    double events = EVENTS * Math.max(0, Math.min(1, leverage));
    return scale.at(scale.padded(y, exposure, events)).variance() / variance;
  }

  /** Each link's x without the bound at 0. Only sums that the trials span have a meaning. */
  double[] estimates() {
    return unclipped;
  }

  /**
   * The unclipped estimates, if the bound moves some link by half a standard error although none is
   * negative beyond chance. That is a bias of the maximum, and no misfit of the model.
   */
  public Optional<double[]> withoutBias() {
    double beyondChance = Math.sqrt(2 * StrictMath.log(x.length / CHANCE));
    boolean biased = false;
    for (int link = 0; link < x.length && covariance.isPresent(); link++) {
      if (space.determines(link)) {
        double error = Math.sqrt(covariance.get().get(link, link));
        if (unclipped[link] < -beyondChance * error) {
          return Optional.empty();
        }
        biased |= Math.abs(unclipped[link] - x[link]) > error / 2;
      }
    }
    return biased ? Optional.of(unclipped) : Optional.empty();
  }

  /** The nearest to some estimates at which the likelihood is defined. */
  public double[] possible(double[] estimates) {
    return data.perLink(link -> space.determines(link) ? Math.max(0, estimates[link]) : x[link]);
  }

  /** Nothing if the information is singular. */
  Optional<SelectedInverse> covariance() {
    return covariance;
  }

  /** The covariance if each link's x were further above {@link #padded} by so much. */
  Optional<SelectedInverse> covariance(double[] more) {
    double[] at = data.perLink(link -> padded[link] + more[link]);
    return data.information(at, space, dispersions, new double[x.length]).invert();
  }
}
