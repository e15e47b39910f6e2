package opal.agent.internal.shift;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import opal.agent.internal.time.SortedTimes;
import opal.sim.Time;

/**
 * One route's delays in milliseconds, and the steps that it shows by itself. The delays are taken
 * in short bins of time, each by its median, so that a queue that fills for a moment is one
 * outlier.
 */
final class DelaySeries {
  /** No noise is taken as less, and no smaller jump is a step. Hosts' own timing moves as much. */
  static final double RESOLUTION = 0.3;

  /** The standard errors that a step needs. They are many, as the cut was placed to gain them. */
  private static final double CLEAR = 5;

  /**
   * A jump is sharp at this many times the scatter on either side. A ramp's stairs have under 3.
   */
  private static final double SHARP = 6;

  /** A bin's length, unless the recording is too short to hold a hundred. */
  private static final long BIN = Time.SECOND / 2;

  /** Queues and TCP tie delays together for up to about this long. */
  private static final long LONGEST_TIE = 30 * Time.SECOND;

  /** The noise over blocks of bins is judged from at least so many blocks. */
  private static final int FEWEST_BLOCKS = 12;

  /** A level is the median of at most so many bins beside the step, and of at least a few. */
  private static final int WINDOW = 200;

  private static final int FEW = 3;

  /** Nearly all cuts lie within this many bins of the true step, times (noise / jump)². */
  private static final double DOUBT = 20;

  /** A normal variate's standard deviation, over the median of its size. */
  private static final double PER_MEDIAN = 1.4826;

  /** The standard error of a median, over that of a mean. */
  private static final double MEDIAN_ERROR = Math.sqrt(Math.PI / 2);

  /**
   * The medians on either side of a moment, the larger deviation about them, and their difference's
   * standard error.
   */
  record Jump(double before, double after, double scatter, double error) {
    double size() {
      return after - before;
    }

    double score() {
      return Math.abs(size()) < RESOLUTION ? 0 : Math.abs(size()) / error;
    }
  }

  /** A step, which happened between two times. */
  record Step(DelaySeries route, Jump jump, long earliest, long latest) {
    long middle() {
      return earliest + (latest - earliest) / 2;
    }
  }

  private final long[] times;
  private final double[] delays;

  /** The index of each bin's first delay, and then their number. */
  private final int[] starts;

  private final double[] medians;
  private double noise;

  /** The bins at which levels begin, and then their number. */
  private final NavigableSet<Integer> cuts = new TreeSet<>();

  /** Takes at least one delay, in order of time. */
  DelaySeries(long[] times, double[] delays) {
    this.times = times;
    this.delays = delays;
    long span = times[times.length - 1] - times[0];
    long bin = Math.clamp(span / 100, 1, BIN);
    starts =
        IntStream.rangeClosed(0, times.length)
            .filter(i -> i % times.length == 0 || times[i] / bin != times[i - 1] / bin)
            .toArray();
    medians = new double[starts.length - 1];
    Arrays.setAll(medians, b -> median(delays, starts[b], starts[b + 1]));
    double spacing = (double) span / medians.length;
    noise = noise(medians, Double.POSITIVE_INFINITY);
    cut();
    double slow = noise(withoutSharpSteps(), spacing);
    if (slow > noise) {
      noise = slow;
      cut();
    }
  }

  private void cut() {
    cuts.clear();
    cuts.addAll(List.of(0, medians.length));
    Arrays.stream(Levels.steps(medians, noise)).forEach(cuts::add);
    dropDoubtfulCuts();
  }

  /** The bins, less each jump between two flat levels. A link that flaps is then not just noisy. */
  private double[] withoutSharpSteps() {
    double[] level = medians.clone();
    double sum = 0;
    for (int bin = 1; bin < level.length; bin++) {
      if (cuts.contains(bin)) {
        Jump jump = jump(bin);
        sum += Math.abs(jump.size()) > SHARP * jump.scatter ? jump.size() : 0;
      }
      level[bin] -= sum;
    }
    return level;
  }

  /** Commons Math's selection is ten times slower on the equal delays of a simulation. */
  private static double median(double[] values, int from, int to) {
    double[] sorted = Arrays.copyOfRange(values, from, to);
    Arrays.sort(sorted);
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /**
   * The deviation that independent bins would need to wander as far as these do. It is read from
   * the differences of successive blocks, of which a step spoils only one.
   */
  private static double noise(double[] medians, double spacing) {
    double most = RESOLUTION;
    for (int size = 1;
        size == 1 || (size * spacing <= LONGEST_TIE && size * FEWEST_BLOCKS <= medians.length);
        size *= 2) {
      double[] blocks = new double[medians.length / size];
      for (int b = 0; b < blocks.length; b++) {
        blocks[b] = median(medians, b * size, (b + 1) * size);
      }
      double[] moves = new double[blocks.length - 1];
      Arrays.setAll(moves, b -> Math.abs(blocks[b + 1] - blocks[b]));
      double deviation = moves.length == 0 ? 0 : PER_MEDIAN * median(moves, 0, moves.length);
      most = Math.max(most, deviation * Math.sqrt(size / 2.0) / (size > 2 ? MEDIAN_ERROR : 1));
    }
    return most;
  }

  /** A noisy stretch of a quiet route is cut too often, so each cut is held to its own sides. */
  private void dropDoubtfulCuts() {
    Map<Integer, Double> scores = new HashMap<>();
    var weakestFirst =
        new TreeSet<Integer>(
            Comparator.<Integer>comparingDouble(cut -> scores.getOrDefault(cut, 0.0))
                .thenComparing(cut -> cut));
    for (List<Integer> stale = List.copyOf(cuts); ; ) {
      for (int cut : stale) {
        if (cut > 0 && cut < medians.length) {
          weakestFirst.remove(cut);
          scores.put(cut, jump(cut).score());
          weakestFirst.add(cut);
        }
      }
      if (weakestFirst.isEmpty() || scores.getOrDefault(weakestFirst.first(), 0.0) >= CLEAR) {
        return;
      }
      int weakest = weakestFirst.removeFirst();
      cuts.remove(weakest);
      stale = List.of(cutBefore(weakest), cutAfter(weakest));
    }
  }

  private int cutBefore(int bin) {
    return cuts.headSet(bin, false).last();
  }

  private int cutAfter(int bin) {
    return cuts.tailSet(bin, false).first();
  }

  private Jump jump(int bin) {
    int from = Math.max(cutBefore(bin), bin - WINDOW);
    int to = Math.min(cutAfter(bin), bin + WINDOW);
    double before = median(medians, from, bin);
    double after = median(medians, bin, to);
    double earlier = scatter(from, bin, before);
    double later = scatter(bin, to, after);
    double error =
        StrictMath.hypot(
            Math.max(noise, earlier) / Math.sqrt(bin - from),
            Math.max(noise, later) / Math.sqrt(to - bin));
    return new Jump(before, after, Math.max(earlier, later), MEDIAN_ERROR * error);
  }

  private double scatter(int from, int to, double level) {
    double[] gaps = Arrays.stream(medians, from, to).map(x -> Math.abs(x - level)).toArray();
    return PER_MEDIAN * median(gaps, 0, gaps.length);
  }

  /** Its steps. */
  List<Step> steps() {
    return cuts.subSet(0, false, medians.length, false).stream()
        .map(cut -> {
          Jump jump = jump(cut);
          double ratio = noise / jump.size();
          int doubt = 1 + (int) (DOUBT * ratio * ratio);
          int first = starts[Math.max(cutBefore(cut), cut - doubt)];
          int last = starts[Math.min(cutAfter(cut), cut + doubt)] - 1;
          return new Step(this, jump, times[first], times[last]);
        })
        .toList();
  }

  /** The jump at a time, unless the route has too few delays between that and its own steps. */
  Optional<Jump> jumpAt(long time) {
    int found = Arrays.binarySearch(starts, SortedTimes.firstFrom(times, time));
    int bin = found < 0 ? -found - 1 : found;
    return bin > 0
            && bin < medians.length
            && !cuts.contains(bin)
            && Math.min(bin - cutBefore(bin), cutAfter(bin) - bin) >= FEW
        ? Optional.of(jump(bin))
        : Optional.empty();
  }

  /** Adds to each time within some range how far its delay favours a jump's later level. */
  void vote(Jump jump, long from, long to, Map<Long, Double> votes) {
    double most = Math.abs(jump.size()) / noise;
    for (int i = SortedTimes.firstFrom(times, from); i < times.length && times[i] <= to; i++) {
      double nearer = Math.abs(delays[i] - jump.before) - Math.abs(delays[i] - jump.after);
      votes.merge(times[i], nearer / noise / Math.max(1, most / CLEAR), Double::sum);
    }
  }
}
