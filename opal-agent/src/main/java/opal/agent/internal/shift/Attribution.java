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
import opal.net.span.SparseVector;

/**
 * Finds the fewest links whose shifts explain how far some routes' delays rose at one moment, by
 * stepwise non-negative least squares.
 */
final class Attribution {
  /** A link must explain this many squared standard errors, and a route may be off by no more. */
  private static final double CLEAR = 16;

  /** A link that does worse than another by less than this could as well be the cause. */
  private static final double ALIKE = 9;

  /** Medians add up only roughly along a route, so a rise is uncertain by this part of itself. */
  private static final double ROUGHNESS = 0.1;

  private static final int MOST_LINKS = 8;
  private static final int SWEEPS = 50;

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

  /** The causes; none if no few links explain the first route. */
  List<Cause> causes() {
    Fit best = fit(List.of());
    while (best.links.size() < MOST_LINKS) {
      Fit more = additions(best.links).min(Comparator.comparingDouble(Fit::squares)).orElse(best);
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
    for (int k = 0; k < found.links.size() && square(found.residuals[0]) < CLEAR; k++) {
      List<Integer> alike =
          additions(without(found.links, found.links.get(k)))
              .filter(other -> other.squares < found.squares + ALIKE)
              .map(other -> other.links.getLast())
              .toList();
      causes.add(new Cause(alike, found.rises[k]));
    }
    return causes;
  }

  private Stream<Fit> additions(List<Integer> links) {
    return candidates.stream()
        .filter(link -> !links.contains(link))
        .map(link -> fit(Stream.concat(links.stream(), Stream.of(link)).toList()));
  }

  private static List<Integer> without(List<Integer> links, int link) {
    return links.stream().filter(other -> other != link).toList();
  }

  /** Coordinate descent. */
  private Fit fit(List<Integer> links) {
    double[] residuals = rises.stream().mapToDouble(rise -> rise).toArray();
    double[] found = new double[links.size()];
    for (int sweep = 0; sweep < (found.length > 1 ? SWEEPS : 1); sweep++) {
      for (int k = 0; k < found.length; k++) {
        List<Crossing> routes = byLink.getOrDefault(links.get(k), List.of());
        double pull = 0;
        double information = 0;
        for (Crossing each : routes) {
          pull += each.weight * residuals[each.route];
          information += square(each.weight);
        }
        double move = Math.max(-found[k], pull / information);
        found[k] += move;
        routes.forEach(each -> residuals[each.route] -= move * each.weight);
      }
    }
    return new Fit(links, found, residuals, Arrays.stream(residuals).map(r -> r * r).sum());
  }

  private static double square(double value) {
    return value * value;
  }
}
