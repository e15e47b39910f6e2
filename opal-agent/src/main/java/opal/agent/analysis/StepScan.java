package opal.agent.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.dependence.BatchMeans;

/**
 * Seeks a stretch of time in which the routes over one link all lie above, or all below, their own
 * means. This is circular binary segmentation (Olshen et al., 2004) with a quasi-likelihood: the
 * likelihood ratio is divided by the dispersion that is left on either side, so bursts are not
 * taken for steps.
 */
final class StepScan {
  /**
   * A stretch that differs from the rest.
   *
   * @param from the rank of its first cell
   * @param to that of the first cell after it
   * @param score on the scale of a chi-squared variate with one degree of freedom
   * @param deviance its likelihood ratio, without the allowance for bursts
   */
  record Stretch(int from, int to, double score, double deviance) {}

  /**
   * What a stretch needs to count.
   *
   * @param score the least score
   * @param longestBurst a dense run of fewer events than this may be one burst
   */
  record Thresholds(double score, double longestBurst) {}

  private static final int BINS = 64;

  /** A stretch with two ends must fit this much better than one that runs to the edge. */
  private static final double SECOND_END = 12;

  /**
   * The dispersion is taken over batches of this many trials where there are enough, so that they
   * outlast bursts.
   */
  private static final double BATCH = 200;

  private static final double SMALLEST_BATCH = 20;
  private static final double LEAST_FREEDOM = 10;

  /** A stretch is dense if this part of its trials are events beyond the usual. */
  private static final double DENSE = 0.2;

  /** The dispersion is taken as at least this, since a low estimate would make false steps. */
  private static final double LEAST_DISPERSION = 1.3;

  private final OutcomeFamily family;
  private final List<RouteSeries> routes;
  private final Thresholds limits;
  private final double threshold;
  private final int start;
  private final int end;
  private final int size;
  private final int[] ranks;

  /**
   * Running sums over the cells: of trials, of totals, and of the totals that the routes' means
   * give.
   */
  private final double[] trials;

  private final double[] totals;
  private final double[] expected;

  /** Takes the routes' cells from one rank up to another. */
  StepScan(OutcomeFamily family, List<RouteSeries> routes, int start, int end, Thresholds limits) {
    this.family = family;
    this.routes = routes;
    this.limits = limits;
    threshold = limits.score;
    this.start = start;
    this.end = end;
    int[] next = routes.stream().mapToInt(route -> route.index(start)).toArray();
    long[] order = RouteSeries.merged(routes, next, end);
    ranks = new int[order.length];
    trials = new double[order.length + 1];
    totals = new double[trials.length];
    expected = new double[trials.length];
    int kept = 0;
    double weight = 1;
    for (int k = 0; k < order.length; k++) {
      long key = order[k];
      // The receivers of one multicast share its fate on this link, so together they count as one.
      if (k == 0 || order[k - 1] >> Integer.SIZE != key >> Integer.SIZE) {
        int receivers = 1;
        while (k + receivers < order.length
            && order[k + receivers] >> Integer.SIZE == key >> Integer.SIZE) {
          receivers++;
        }
        weight = 1.0 / receivers;
      }
      RouteSeries route = routes.get((int) key);
      int i = next[(int) key]++;
      double mean = route.means[i];
      // A route that is dead, or whose outcome never varies, can show nothing.
      if (route.trials[i] > 0 && (family.countsEvents() ? mean < 1 : route.variance(mean) > 0)) {
        double count = weight * route.trials[i];
        double total = weight * route.totals[i];
        ranks[kept] = route.ranks[i];
        trials[kept + 1] = trials[kept] + count;
        // Events count alike on every route. Amounts are scaled to a route whose mean is 1.
        totals[kept + 1] =
            totals[kept]
                + (family.countsEvents()
                    ? total
                    : count
                        + (total - count * mean)
                            * Math.sqrt(family.variance(1) / route.variance(mean)));
        expected[kept + 1] = expected[kept] + count * (family.countsEvents() ? mean : 1);
        kept++;
      }
    }
    size = kept;
  }

  /** The stretch that stands out most, if any does beyond chance. */
  Optional<Stretch> best() {
    if (size < 2 || totals[size] == 0) {
      return Optional.empty();
    }
    int[] edges =
        IntStream.rangeClosed(0, BINS)
            .map(bin -> index(trials[size] * bin / BINS))
            .distinct()
            .toArray();
    Stream.Builder<Stretch> found = Stream.builder();
    int[] split = widest(edges, 0, 0);
    judge(split[0], split[1]).ifPresent(found);
    for (int[] pulse : List.of(widest(edges, 1, BINS / 8), widest(edges, BINS / 8, BINS))) {
      judge(pulse[0], pulse[1]).ifPresent(found);
    }
    return found
        .build()
        .max(
            Comparator.comparingDouble(stretch ->
                stretch.deviance - (stretch.from > start && stretch.to < end ? SECOND_END : 0)));
  }

  /** The best single step near a rank, if it passes the threshold. */
  OptionalInt step(int near) {
    int index = 0;
    while (index < size && ranks[index] < near) {
      index++;
    }
    return judge(0, index).stream().mapToInt(Stretch::to).findFirst();
  }

  /**
   * The ends of the stretch of whole bins with the largest deviance: one from the start, or else an
   * inner one of these lengths.
   */
  private int[] widest(int[] edges, int shortest, int longest) {
    int[] best = {0, 0};
    double most = 0;
    for (int i = longest == 0 ? 0 : 1; i < (longest == 0 ? 1 : edges.length); i++) {
      int last = longest == 0 ? edges.length - 2 : Math.min(edges.length - 2, i + longest);
      for (int j = i + Math.max(1, shortest); j <= last; j += longest == 0 ? 1 : 1 + (j - i) / 6) {
        double deviance = deviance(edges[i], edges[j]);
        if (deviance > most) {
          most = deviance;
          best = new int[] {edges[i], edges[j]};
        }
      }
    }
    return best;
  }

  /** Moves a stretch's ends to the likeliest cells. It counts if it passes before or after. */
  private Optional<Stretch> judge(int from, int to) {
    if (from >= to || to - from == size || deviance(from, to) < threshold / 4) {
      return Optional.empty();
    }
    double coarse = score(from, to);
    int[] ends = {from, to};
    // Further rounds could shrink a step in bursty loss to its largest burst.
    for (int round = 0; round < (coarse > threshold ? 2 : 6); round++) {
      int[] before = ends;
      ends = refined(ends[0], ends[1], from == 0);
      if (Arrays.equals(ends, before)) {
        break;
      }
    }
    double score = Math.max(coarse, score(ends[0], ends[1]));
    return score > threshold
        ? Optional.of(
            new Stretch(
                ends[0] == 0 ? start : ranks[ends[0]],
                ends[1] == size ? end : ranks[ends[1]],
                score,
                deviance(ends[0], ends[1])))
        : Optional.empty();
  }

  /**
   * The likeliest stretch for the two levels that this one has, by the maximum subarray of the
   * log-likelihood ratios.
   */
  private int[] refined(int from, int to, boolean fromStart) {
    double inside = level(sum(trials, from, to), residual(from, to));
    double outside =
        level(trials[size] - sum(trials, from, to), residual(0, size) - residual(from, to));
    if (inside == outside) {
      return new int[] {from, to};
    }
    // A trial of this size is as likely at either level, since the deviances differ linearly in it.
    double toOutside = family.deviance(1, inside, outside);
    double between =
        inside + (outside - inside) * toOutside / (toOutside + family.deviance(1, outside, inside));
    double offset = between - expected[size] / trials[size];
    int[] best = {from, to};
    double most = Double.NEGATIVE_INFINITY;
    double lowest = 0;
    int lowestAt = 0;
    double sign = Math.signum(inside - outside);
    for (int i = 1; i <= size; i++) {
      double height = sign * (residual(0, i) - offset * trials[i]);
      if (height - lowest > most && i - lowestAt < size) {
        most = height - lowest;
        best[0] = lowestAt;
        best[1] = i;
      }
      if (height < lowest && !fromStart) {
        lowest = height;
        lowestAt = i;
      }
    }
    return best;
  }

  /** The mean of some trials had they been on the average route, kept off the boundary. */
  private double level(double count, double residual) {
    double level = expected[size] / trials[size] + residual / count;
    level = family.variance(0) > 0 ? level : Math.max(0.25 / count, level);
    return family.countsEvents() ? Math.min(level, 1 - 0.25 / Math.max(1, count)) : level;
  }

  private double deviance(int from, int to) {
    double inside = sum(trials, from, to);
    double mean = sum(expected, from, to);
    return deviance(inside, sum(totals, from, to), mean)
        + deviance(
            trials[size] - inside, totals[size] - sum(totals, from, to), expected[size] - mean);
  }

  private double deviance(double count, double total, double expectedTotal) {
    return count > 0 && family.variance(expectedTotal / count) > 0
        ? family.deviance(count, total, expectedTotal / count)
        : 0;
  }

  private double score(int from, int to) {
    var inside = new Dispersion(false).add(from, to);
    var outside = new Dispersion(false).add(0, from).add(to, size);
    var fine = new Dispersion(true).add(0, from).add(from, to).add(to, size);
    double dispersion =
        Math.max(
            Math.max(LEAST_DISPERSION, fine.value()), Math.max(inside.value(), outside.value()));
    if (couldBeOneBurst(from, to, dispersion)) {
      return 0;
    }
    double score = deviance(from, to) / dispersion;
    // An estimated dispersion makes this an F statistic, which is brought back to the chi-squared
    // scale.
    double bursts = family.countsEvents() ? totals[size] / dispersion : Double.POSITIVE_INFINITY;
    double freedom =
        Math.max(LEAST_FREEDOM, Math.min(bursts, (inside.differences + outside.differences) / 2.0));
    return fine.shown() || inside.shown() || outside.shown()
        ? freedom * StrictMath.log1p(score / freedom)
        : score;
  }

  /**
   * Whether the surplus on the higher side is no more than one long burst brings, which a
   * likelihood ratio overrates.
   */
  private boolean couldBeOneBurst(int from, int to, double dispersion) {
    double inside = sum(trials, from, to);
    double outside = trials[size] - inside;
    if (!family.countsEvents()) {
      return Math.min(inside, outside) < 2 * SMALLEST_BATCH;
    }
    double rise = residual(from, to) / inside - (residual(0, size) - residual(from, to)) / outside;
    double surplus = Math.abs(rise) * (rise > 0 ? inside : outside);
    return surplus
        < Math.max(
            dispersion * threshold / 3,
            surplus < limits.longestBurst
                    && (Math.abs(rise) > DENSE || concentration(from, to, rise > 0) > DENSE)
                ? limits.longestBurst
                : 0);
  }

  /**
   * The chance that a route has an event, beyond its usual, given that it has another: inside a
   * stretch, or outside it. A burst in one direction of a link makes it high on a few routes.
   */
  private double concentration(int from, int to, boolean inside) {
    int first = from == 0 ? start : ranks[from];
    int last = to == size ? end : ranks[to];
    double pairs = 0;
    double chances = 0;
    for (RouteSeries route : routes) {
      double[] in = route.sums(first, last);
      double[] all = route.sums(start, end);
      double count = inside ? in[0] : all[0] - in[0];
      double events = inside ? in[1] : all[1] - in[1];
      double usual = all[0] > count ? (all[1] - events) / (all[0] - count) : 0;
      pairs += events * (events - 1 - usual * (count - 1));
      chances += events * (count - 1);
    }
    return chances > 0 ? pairs / chances : 0;
  }

  /** The mean {@link BatchMeans#localRatio} of some stretches. */
  private final class Dispersion {
    /** Many short batches miss part of each burst, but show surely whether there are any. */
    final boolean fine;

    double sum;
    int differences;

    Dispersion(boolean fine) {
      this.fine = fine;
    }

    Dispersion add(int from, int to) {
      double all = sum(trials, from, to);
      int batches =
          (int)
              (fine
                  ? Math.min(BINS * BINS, all / (2 * SMALLEST_BATCH))
                  : Math.min(BINS, Math.max(all / BATCH, Math.min(8, all / SMALLEST_BATCH))));
      double variance = batches < 2 ? 0 : family.variance(sum(totals, from, to) / all);
      if (variance > 0) {
        double[] residuals = new double[batches];
        double[] counts = new double[batches];
        int kept = 0;
        for (int batch = 1, edge = from; batch <= batches; batch++) {
          int next =
              batch == batches ? to : Math.min(to, index(trials[from] + all * batch / batches));
          if (next > edge) {
            residuals[kept] = residual(edge, next) / Math.sqrt(variance * all);
            counts[kept++] = sum(trials, edge, next);
            edge = next;
          }
        }
        sum +=
            (kept - 1)
                * new BatchMeans(Arrays.copyOf(residuals, kept), Arrays.copyOf(counts, kept))
                    .localRatio();
        differences += kept - 1;
      }
      return this;
    }

    /** Whether it is above 1 by more than about two and a half standard errors. */
    boolean shown() {
      return differences > 0 && value() > 1 + 2.5 * Math.sqrt(3.0 / differences);
    }

    double value() {
      return differences == 0 ? 0 : sum / differences;
    }
  }

  /** The first cell before which there are at least this many trials. */
  private int index(double count) {
    int found = Arrays.binarySearch(trials, 0, size + 1, count);
    return Math.min(size, found < 0 ? -found - 1 : found);
  }

  private double residual(int from, int to) {
    return sum(totals, from, to) - sum(expected, from, to);
  }

  private static double sum(double[] running, int from, int to) {
    return running[to] - running[from];
  }
}
