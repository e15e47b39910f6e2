package opal.agent.internal.shift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import opal.agent.internal.linear.Dense;
import opal.net.span.SparseVector;

/**
 * Finds the fewest links whose shifts explain how far some routes' delays moved at one moment, by
 * stepwise least squares.
 */
final class Attribution {
  /** A link must explain this many squared standard errors, and a route may be off by no more. */
  private static final double CLEAR = 16;

  /** A link that does worse than another by less than this could as well be the cause. */
  private static final double ALIKE = 9;

  /** Medians add up only roughly along a route, so a rise is uncertain by this part of itself. */
  private static final double ROUGHNESS = 0.1;

  private static final int MOST_LINKS = 8;
  private static final int MOST_TO_PAIR = 60;
  private static final double RIDGE = 1e-9;

  /** One of some links rose by this much for each crossing. */
  record Cause(List<Integer> links, double rise) {}

  /** A route's rise and how often it crosses a link, both in its standard errors. */
  private record Crossing(int route, double weight) {}

  /** The rises of some links, and what they leave of each route's. */
  @SuppressWarnings("ArrayRecordComponent") // never compared or hashed
  private record Fit(List<Integer> links, double[] rises, double[] residuals, double squares) {}

  private final Set<Integer> candidates;
  private final Map<Integer, List<Crossing>> byLink = new HashMap<>();
  private final List<Double> rises = new ArrayList<>();

  /** Takes the links that may have risen. */
  Attribution(Set<Integer> candidates) {
    this.candidates = new TreeSet<>(candidates);
  }

  /** Adds a route. The first is the one whose rise must be explained. */
  void add(SparseVector route, double rise, double error) {
    double unit = StrictMath.hypot(error, ROUGHNESS * rise);
    for (int k = 0; k < route.size(); k++) {
      byLink
          .computeIfAbsent(route.index(k), _ -> new ArrayList<>())
          .add(new Crossing(rises.size(), route.value(k) / unit));
    }
    rises.add(rise / unit);
  }

  /**
   * The causes; none if the routes cannot be explained by as few links as there are routes that
   * stepped. Enough links, moving against each other, would explain any one route's move.
   */
  List<Cause> causes(int stepped) {
    Fit best = fit(List.of());
    while (best.links.size() < Math.min(stepped, MOST_LINKS)) {
      Fit more = closest(additions(best.links), best);
      // Two links that move against each other may each explain nothing alone.
      if (!explains(more)
          && best.squares - more.squares < CLEAR
          && best.links.size() + 1 < stepped
          && candidates.size() <= MOST_TO_PAIR) {
        more = closest(additions(best.links).flatMap(one -> additions(one.links)), best);
      }
      if (best.squares - more.squares < CLEAR) {
        break;
      }
      best = more;
    }
    for (int link : best.links) {
      Fit fewer = fit(without(best.links, link));
      best = fewer.squares - best.squares < CLEAR ? fewer : best;
    }
    List<Cause> causes = new ArrayList<>();
    Fit found = best;
    for (int k = 0; k < found.links.size() && explains(found); k++) {
      double rise = found.rises[k];
      List<Integer> alike =
          additions(without(found.links, found.links.get(k)))
              .filter(other -> other.squares < found.squares + ALIKE)
              .map(other -> other.links.getLast())
              .toList();
      causes.add(new Cause(alike, rise));
    }
    return causes;
  }

  /**
   * The first route must fit, and those over the links to about two standard errors on average. A
   * queue elsewhere may move the other routes, which is no evidence against these links.
   */
  private boolean explains(Fit fit) {
    double[] squares =
        fit.links.stream()
            .flatMap(link -> byLink.getOrDefault(link, List.of()).stream())
            .map(Crossing::route)
            .distinct()
            .mapToDouble(route -> square(fit.residuals[route]))
            .toArray();
    return square(fit.residuals[0]) < CLEAR
        && Arrays.stream(squares).sum() < CLEAR + 4 * squares.length;
  }

  private static Fit closest(Stream<Fit> fits, Fit otherwise) {
    return fits.min(Comparator.comparingDouble(Fit::squares)).orElse(otherwise);
  }

  private Stream<Fit> additions(List<Integer> links) {
    return candidates.stream()
        .filter(link -> !links.contains(link))
        .map(link -> fit(Stream.concat(links.stream(), Stream.of(link)).toList()));
  }

  private static List<Integer> without(List<Integer> links, int link) {
    return links.stream().filter(other -> other != link).toList();
  }

  /** Least squares, with a ridge in case some links are crossed only together. */
  private Fit fit(List<Integer> links) {
    double[] residuals = rises.stream().mapToDouble(rise -> rise).toArray();
    double[][] columns = new double[links.size()][residuals.length];
    double[][] covariance = new double[links.size()][links.size()];
    for (int k = 0; k < columns.length; k++) {
      for (Crossing each : byLink.getOrDefault(links.get(k), List.of())) {
        columns[k][each.route] = each.weight;
      }
      for (int j = 0; j <= k; j++) {
        covariance[j][k] = Dense.dot(columns[j], columns[k]) * (j == k ? 1 + RIDGE : 1);
        covariance[k][j] = covariance[j][k];
      }
    }
    Dense.invert(covariance);
    double[] pulls =
        Arrays.stream(columns).mapToDouble(column -> Dense.dot(column, residuals)).toArray();
    double[] found = Arrays.stream(covariance).mapToDouble(row -> Dense.dot(row, pulls)).toArray();
    for (int k = 0; k < found.length; k++) {
      Dense.add(residuals, -found[k], columns[k]);
    }
    return new Fit(links, found, residuals, Dense.dot(residuals, residuals));
  }

  private static double square(double value) {
    return value * value;
  }
}
