package opal.agent.internal.shift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import opal.agent.internal.shift.DelaySeries.Jump;
import opal.agent.internal.shift.DelaySeries.Step;
import opal.net.span.SparseVector;

/**
 * Finds when links' delays shift. Each route is cut into levels by itself. Steps of several routes
 * at one moment are one event, and the routes that did not step then clear their links of it.
 */
public final class ShiftSearch {
  /**
   * A step in the usual delay of one crossing.
   *
   * @param links the link, or several of which any could be the one
   * @param time that of the first delay at the new level
   * @param size in milliseconds
   */
  public record Shift(List<Integer> links, long time, double size) {}

  /** A step in one route's delay that the other routes over its links rule out for each of them. */
  public record Stray(int route, long time, double size) {}

  private record Route(int index, SparseVector links, List<Step> open) {}

  private final Map<DelaySeries, Route> routes = new LinkedHashMap<>();
  private final Map<Integer, List<DelaySeries>> byLink = new HashMap<>();
  private final List<Shift> shifts = new ArrayList<>();
  private final List<Stray> strays = new ArrayList<>();

  /**
   * Adds a route.
   *
   * @param index what a {@link Stray} calls it
   * @param links how often it crosses each link
   * @param times in nanoseconds and in order, at least one
   * @param delays in milliseconds
   */
  public void add(int index, SparseVector links, long[] times, double[] delays) {
    var series = new DelaySeries(times, delays);
    routes.put(series, new Route(index, links, new ArrayList<>(series.steps())));
    for (int link : links.indices()) {
      byLink.computeIfAbsent(link, _ -> new ArrayList<>()).add(series);
    }
  }

  /** Explains the routes' steps, those whose time is known best first. */
  public ShiftSearch search() {
    routes.values().stream()
        .flatMap(route -> route.open.stream())
        .sorted(Comparator.comparingLong(step -> step.latest() - step.earliest()))
        .toList()
        .forEach(step -> {
          if (route(step.route()).open.remove(step)) {
            explain(step);
          }
        });
    return this;
  }

  private Route route(DelaySeries series) {
    return Objects.requireNonNull(routes.get(series));
  }

  private void explain(Step first) {
    // The event spreads from route to route over the links of those that stepped.
    Map<DelaySeries, Step> stepped = new LinkedHashMap<>(Map.of(first.route(), first));
    Set<DelaySeries> near = new LinkedHashSet<>(List.of(first.route()));
    Set<Integer> links = new LinkedHashSet<>();
    List<DelaySeries> pending = new ArrayList<>(near);
    while (!pending.isEmpty()) {
      for (int link : route(pending.removeLast()).links.indices()) {
        for (DelaySeries other : links.add(link) ? routesOver(link) : List.<DelaySeries>of()) {
          (near.add(other) ? take(other, first) : Optional.<Step>empty())
              .ifPresent(step -> {
                stepped.put(other, step);
                pending.add(other);
              });
        }
      }
    }
    long time = moment(first, List.copyOf(stepped.values()));

    var attribution = new Attribution(links);
    for (DelaySeries series : near) {
      Optional<Jump> jump =
          Optional.ofNullable(stepped.get(series)).map(Step::jump).or(() -> series.jumpAt(time));
      jump.ifPresent(each -> attribution.add(route(series).links, each.size(), each.error()));
    }
    List<Attribution.Cause> causes = attribution.causes(stepped.size());
    causes.forEach(cause -> shifts.add(new Shift(cause.links(), time, cause.rise())));
    if (causes.isEmpty()) {
      stepped.forEach(
          (series, step) -> strays.add(new Stray(route(series).index, time, step.jump().size())));
    }
  }

  private List<DelaySeries> routesOver(int link) {
    return byLink.getOrDefault(link, List.of());
  }

  /** Takes a route's step that may have happened with another, the nearest if there are several. */
  private Optional<Step> take(DelaySeries series, Step other) {
    List<Step> open = route(series).open;
    Optional<Step> found =
        open.stream()
            .filter(step -> step.earliest() <= other.latest() && other.earliest() <= step.latest())
            .min(Comparator.comparingLong(step -> Math.abs(step.middle() - other.middle())));
    found.ifPresent(open::remove);
    return found;
  }

  /** The time from which the delays of all the routes favour their later levels most. */
  private static long moment(Step first, List<Step> steps) {
    var votes = new TreeMap<Long, Double>();
    steps.forEach(step -> step.route().vote(step.jump(), first.earliest(), first.latest(), votes));
    long best = first.latest();
    double most = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (Map.Entry<Long, Double> vote :
        votes.tailMap(first.earliest(), false).reversed().entrySet()) {
      sum += vote.getValue();
      best = sum > most ? vote.getKey() : best;
      most = Math.max(most, sum);
    }
    return best;
  }

  /** The shifts, largest first. */
  public List<Shift> shifts() {
    return shifts.stream()
        .sorted(Comparator.comparingDouble(each -> -Math.abs(each.size)))
        .toList();
  }

  /** The steps that no link explains, in order of time. */
  public List<Stray> strays() {
    return strays.stream().sorted(Comparator.comparingLong(Stray::time)).toList();
  }

  /** The links that share a route with any of some links, and those themselves. */
  public Set<Integer> neighbours(List<Integer> links) {
    return links.stream()
        .flatMap(link -> routesOver(link).stream())
        .flatMap(series -> Arrays.stream(route(series).links.indices()).boxed())
        .collect(Collectors.toSet());
  }
}
