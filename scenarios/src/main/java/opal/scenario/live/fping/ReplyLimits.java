package opal.scenario.live.fping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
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
 *   <li>A limiter saves up between rounds, so a round opens with a longer run of replies than it
 *       closes with. A link's loss, however bursty, looks the same backwards.
 *   <li>A limiter answers at a steady rate, so the losses in equal parts of a round vary less than
 *       by chance. A link's vary at least that much.
 * </ul>
 *
 * <p>Each mark gives a log-likelihood ratio for every round, and these are summed by Page's CUSUM,
 * apart and together.
 */
final class ReplyLimits {
  /** Without a limit, a sum passes this less than once in ten million rounds that lose packets. */
  private static final double THRESHOLD = StrictMath.log(1e7);

  /**
   * Under a limit, the chance that a round's opening run is the longer one; without, it is half.
   */
  private static final double OPENS_LONGER = 0.95;

  /** Under a limit, the variance of a part's losses, as a share of what chance gives. */
  private static final double STEADY = 0.25;

  /** The least variance that chance gives a part's losses, so that they are about normal. */
  private static final double PART_VARIANCE = 3;

  /** Senders start at slightly different times, which would blur shorter parts. */
  private static final int MOST_PARTS = 8;

  private static final class Target {
    double opening;
    double steadiness;
    double both;
  }

  private final IntFunction<String> targetOf;
  private final Map<String, Target> targets = new HashMap<>();
  private final Set<String> limited = new LinkedHashSet<>();

  /** Takes each probe's target, and the targets that an earlier run found. */
  ReplyLimits(IntFunction<String> targetOf, List<String> earlier) {
    limited.addAll(earlier);
    this.targetOf = targetOf;
  }

  /**
   * Adds a round's pings in order of time, and returns the targets that they newly show to be
   * limited.
   */
  List<String> add(List<Ping> round) {
    Map<String, List<Ping>> byTarget =
        round.stream()
            .collect(
                Collectors.groupingBy(
                    ping -> targetOf.apply(ping.probe()), TreeMap::new, Collectors.toList()));
    List<String> found = new ArrayList<>();
    byTarget.forEach((name, pings) -> {
      Target target = targets.computeIfAbsent(name, key -> new Target());
      double opening = opening(pings);
      // The start of a round is left out, as what the limiter saved up is spent there.
      double steadiness = steadiness(pings.subList(pings.size() / 4, pings.size()));
      target.opening = Math.max(0, target.opening + opening);
      target.steadiness = Math.max(0, target.steadiness + steadiness);
      target.both = Math.max(0, target.both + opening + steadiness);
      if (Math.max(target.both, Math.max(target.opening, target.steadiness)) > THRESHOLD
          && limited.add(name)) {
        found.add(name);
      }
    });
    return found;
  }

  /** Runs are taken along each route alone, as a good route and a bad one take turns. */
  private static double opening(List<Ping> pings) {
    int votes = 0;
    for (List<Ping> own : pings.stream().collect(Collectors.groupingBy(Ping::probe)).values()) {
      IntSummaryStatistics lost =
          IntStream.range(0, own.size()).filter(place -> own.get(place).lost()).summaryStatistics();
      votes +=
          lost.getCount() == 0
              ? 0
              : Integer.signum(lost.getMin() - (own.size() - 1 - lost.getMax()));
    }
    return votes == 0 ? 0 : StrictMath.log(2 * (votes > 0 ? OPENS_LONGER : 1 - OPENS_LONGER));
  }

  private static double steadiness(List<Ping> pings) {
    Map<Integer, Double> loss =
        pings.stream()
            .collect(
                Collectors.groupingBy(
                    Ping::probe, Collectors.averagingInt(ping -> ping.lost() ? 1 : 0)));
    double[] residuals =
        pings.stream()
            .mapToDouble(ping -> (ping.lost() ? 1 : 0) - loss.getOrDefault(ping.probe(), 0.0))
            .toArray();
    double variance = Arrays.stream(residuals).map(residual -> residual * residual).sum();
    int parts = (int) Math.min(MOST_PARTS, variance / PART_VARIANCE);
    if (parts < 2) {
      return 0;
    }
    double[] sums = new double[parts];
    for (int place = 0; place < residuals.length; place++) {
      sums[place * parts / residuals.length] += residuals[place];
    }
    double chiSquare = Arrays.stream(sums).map(sum -> sum * sum).sum() * parts / variance;
    return -((parts - 1) * StrictMath.log(STEADY) + chiSquare * (1 / STEADY - 1)) / 2;
  }

  /** The targets found so far. */
  List<String> limited() {
    return List.copyOf(limited);
  }
}
