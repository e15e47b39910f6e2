package opal.scenario.live;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the targets that limit their replies, by two marks that lossy links do not leave.
 *
 * <ul>
 *   <li>A token bucket fills between rounds, so a round opens with its longest run of replies. The
 *       opening run is ranked among the runs from every other packet of the round, which allows for
 *       bursts. The ranks are turned into e-values (Vovk and Wang, 2021) and summed as a CUSUM.
 *   <li>A steady limit spaces its drops evenly, whereas links drop at random or in bursts. Then
 *       there are too many runs, by the test of Wald and Wolfowitz.
 * </ul>
 *
 * <p>Both thresholds are far out, since the tests are repeated after every round, perhaps for days.
 */
final class ReplyLimits {
  /** Without a limit, this is passed about once in ten million rounds that lose packets. */
  private static final double OPENING_EVIDENCE = StrictMath.log(1e7);

  /** The e-value of a p-value is κ p^(κ − 1). */
  private static final double KAPPA = 0.3;

  private static final double RUNS_DEVIATIONS = 6;

  /** The runs are summed over about this many rounds, so that a limit that starts late is seen. */
  private static final double RUNS_MEMORY = 200;

  private static final class Target {
    double opening;
    double excessRuns;
    double variance;
  }

  private final IntFunction<String> targetOf;
  private final Map<String, Target> targets = new HashMap<>();
  private final Set<String> limited = new LinkedHashSet<>();

  /** Takes each probe's target. */
  ReplyLimits(IntFunction<String> targetOf) {
    this.targetOf = targetOf;
  }

  /**
   * Adds a round's pings in order of time, and returns the targets that they newly show to be
   * limited.
   */
  List<String> add(List<Ping> round) {
    List<String> found = new ArrayList<>();
    round.stream()
        .collect(
            Collectors.groupingBy(
                ping -> targetOf.apply(ping.probe()), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, pings) -> {
              Target target = targets.computeIfAbsent(name, key -> new Target());
              rankOpening(target, pings);
              target.excessRuns *= 1 - 1 / RUNS_MEMORY;
              target.variance *= 1 - 1 / RUNS_MEMORY;
              // A good route and a bad one take turns, so runs are counted along each route alone.
              pings.stream()
                  .collect(Collectors.groupingBy(Ping::probe))
                  .values()
                  .forEach(own -> countRuns(target, own));
              boolean even =
                  target.variance > 4
                      && target.excessRuns > RUNS_DEVIATIONS * Math.sqrt(target.variance);
              if ((even || target.opening > OPENING_EVIDENCE) && limited.add(name)) {
                found.add(name);
              }
            });
    return found;
  }

  private static void rankOpening(Target target, List<Ping> pings) {
    int size = pings.size();
    int opening = (int) pings.stream().takeWhile(ping -> !ping.lost()).count();
    if (opening == size || pings.stream().allMatch(Ping::lost)) {
      return;
    }
    // Going backwards round the circle from the first loss gives the run that starts at each
    // packet.
    int asLong = 0;
    for (int step = 0, run = 0; step < size; step++) {
      run = pings.get(Math.floorMod(opening - step, size)).lost() ? 0 : run + 1;
      asLong += run >= opening ? 1 : 0;
    }
    double evidence = StrictMath.log(KAPPA) + (KAPPA - 1) * StrictMath.log((double) asLong / size);
    target.opening = Math.max(0, target.opening + evidence);
  }

  private static void countRuns(Target target, List<Ping> pings) {
    double size = pings.size();
    double lost = (double) pings.stream().filter(Ping::lost).count();
    double expected = 2 * lost * (size - lost) / size;
    if (expected > 0) {
      long changes =
          IntStream.range(1, pings.size())
              .filter(i -> pings.get(i).lost() != pings.get(i - 1).lost())
              .count();
      target.excessRuns += changes - expected;
      target.variance += expected * (expected - 1) / (size - 1);
    }
  }

  /** The targets found so far. */
  List<String> limited() {
    return List.copyOf(limited);
  }
}
