package opal.agent.internal.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.internal.fit.Nuisance;
import opal.agent.internal.fit.Scale;

/**
 * The clocks as nuisance unknowns of a fit of mean delays. A clock's error is its offset, plus its
 * drift times its own reading less its mean reading. A one-way delay has the receiver's error added
 * and the sender's taken away. Clock c's offset is unknown 2c, and its drift is unknown 2c + 1.
 */
public final class ClockFit {
  private static final double[] SIGNS = {-1, 1};

  private final ClockGraph graph;
  private final List<OneWaySums> sums;

  /** By clock, the whole seconds of its offset, which are no part of the unknown. */
  private final double[] coarse;

  /** By clock, its mean reading. */
  private final double[] centres;

  /**
   * Takes each probe's sums over all time.
   *
   * @param graph that of the probes that have had a delay
   */
  public ClockFit(ClockGraph graph, List<OneWaySums> sums) {
    this.graph = graph;
    this.sums = sums;
    coarse = graph.offsets(sums.stream().mapToDouble(OneWaySums::delayOrigin).toArray());
    centres = new double[graph.size()];
    double[] counts = new double[graph.size()];
    for (int m = 0; m < sums.size(); m++) {
      int[] ends = graph.ends(m);
      OneWaySums own = sums.get(m);
      for (int end = 0; end < ends.length && own.isTimed(); end++) {
        int clock = ends[end];
        counts[clock] += own.count();
        centres[clock] += (own.readings()[end] - centres[clock]) * own.count() / counts[clock];
      }
    }
  }

  /** The layout of these unknowns, unless the network is too large. */
  public static Optional<Nuisance.Layout> layout(ClockGraph graph, Scale scale) {
    int[][] unknowns = new int[graph.probes().size()][];
    Arrays.setAll(
        unknowns,
        m -> Arrays.stream(graph.ends(m)).flatMap(c -> IntStream.of(2 * c, 2 * c + 1)).toArray());
    return Nuisance.Layout.of(graph.probes(), scale, 2 * graph.size(), unknowns);
  }

  /** Each probe measures the clocks by its mean delay, and their drifts by its slope too. */
  public Nuisance nuisance(Nuisance.Layout layout, double[] variances) {
    List<Nuisance.Row> means = new ArrayList<>();
    List<Nuisance.Row> slopes = new ArrayList<>();
    for (int m = 0; m < sums.size(); m++) {
      OneWaySums own = sums.get(m);
      int[] ends = graph.ends(m);
      double[] mean = new double[2 * ends.length];
      double[] slope = new double[mean.length];
      for (int end = 0; end < ends.length; end++) {
        if (!graph.isRoot(ends[end])) {
          mean[2 * end] = SIGNS[end];
          mean[2 * end + 1] = SIGNS[end] * sinceCentre(m, end);
          slope[2 * end + 1] = Drifts.coefficients(own.slope())[end];
        }
      }
      means.add(new Nuisance.Row(mean, own.count() / variances[m], fineDelay(m)));
      slopes.add(new Nuisance.Row(slope, own.timeSpread() / variances[m], own.slope()));
    }
    double[] prior = new double[2 * graph.size()];
    for (int clock = 0; clock < graph.size(); clock++) {
      prior[2 * clock] = graph.isRoot(clock) ? 1 : 0;
      prior[2 * clock + 1] = 1 / (Drifts.PRIOR * Drifts.PRIOR);
    }
    return new Nuisance(layout, means, slopes, prior);
  }

  private double sinceCentre(int probe, int end) {
    OneWaySums own = sums.get(probe);
    return own.isTimed() ? own.readings()[end] - centres[graph.ends(probe)[end]] : 0;
  }

  /** A probe's mean delay without the coarse offsets. Whole seconds cancel exactly. */
  private double fineDelay(int probe) {
    int[] ends = graph.ends(probe);
    double whole = ends.length == 0 ? 0 : coarse[ends[1]] - coarse[ends[0]];
    return (sums.get(probe).delayOrigin() - whole) + sums.get(probe).delay();
  }

  /** The clocks at some values of the unknowns. */
  public Errors at(double[] unknowns) {
    return new Errors(unknowns);
  }

  /** Clocks with these drifts, whose offsets make the forest's probes agree with some links. */
  Errors with(Drifts drifts, double[] links) {
    double[] unknowns = new double[2 * graph.size()];
    IntStream.range(0, graph.size()).forEach(clock -> unknowns[2 * clock + 1] = drifts.of(clock));
    var drifting = new Errors(unknowns.clone());
    double[] unexplained = new double[sums.size()];
    Arrays.setAll(
        unexplained, m -> drifting.meanDelay(m) - graph.probes().segments(m).getFirst().dot(links));
    double[] offsets = graph.offsets(unexplained);
    IntStream.range(0, graph.size()).forEach(clock -> unknowns[2 * clock] = offsets[clock]);
    return new Errors(unknowns);
  }

  /** Each clock's error, and what follows from it. */
  public final class Errors {
    private final double[] unknowns;

    /** The time by the roots' clocks from which corrected times count. */
    private final double origin;

    private Errors(double[] unknowns) {
      this.unknowns = unknowns;
      origin = centres.length == 0 ? 0 : centres[0];
    }

    /** The true time of a clock's reading. */
    double time(int clock, double reading) {
      return reading - offset(clock) - drift(clock) * (reading - centres[clock]);
    }

    private double offset(int clock) {
      return coarse[clock] + unknowns[2 * clock];
    }

    private double drift(int clock) {
      return unknowns[2 * clock + 1];
    }

    private double meanDelay(int probe) {
      int[] ends = graph.ends(probe);
      double mean = fineDelay(probe);
      for (int end = 0; end < ends.length; end++) {
        mean -= SIGNS[end] * (unknowns[2 * ends[end]] + drift(ends[end]) * sinceCentre(probe, end));
      }
      return mean;
    }

    /** What turns any of a probe's sums into those that true clocks would have given. */
    public Consumer<double[]> correction(int probe) {
      int[] ends = graph.ends(probe);
      if (ends.length == 0) {
        return _ -> {};
      }
      OneWaySums own = sums.get(probe);

      double scale = 1 - drift(ends[1]);
      double slope = drift(ends[0]) - drift(ends[1]);
      return new OneWaySums.Correction(
          scale,
          slope,
          meanDelay(probe) - scale * own.delay() - slope * own.time(),
          own.isTimed() ? time(ends[0], own.readings()[0]) - origin - own.time() : 0);
    }

    /**
     * Adds the gradient in the unknowns of half some corrected packets' squared residuals.
     *
     * @param mean the delay that the links give their probe
     * @param score an entry for each link, and then for each unknown
     */
    public void addScore(int probe, OneWaySums part, double mean, double variance, double[] score) {
      int[] ends = graph.ends(probe);
      for (int end = 0; end < ends.length; end++) {
        int clock = ends[end];
        if (!graph.isRoot(clock)) {
          int at = graph.probes().links() + 2 * clock;
          double centre = time(clock, centres[clock]) - origin;
          score[at] -= SIGNS[end] * part.count() * (part.delay() - mean) / variance;
          score[at + 1] -=
              sums.get(probe).isTimed() ? SIGNS[end] * part.product(mean, centre) / variance : 0;
        }
      }
    }
  }
}
