package opal.agent.model.flip;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.model.Assessment;
import opal.agent.model.ClosedForm;
import opal.agent.model.Diagnostics;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.model.Linearisation;
import opal.agent.model.LinkEstimate;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/** Each receiver sees its own link's flips, so every link is a binomial proportion. */
final class BitFlipInference implements Inference {
  private static final BitFlipModel MODEL = new BitFlipModel();

  /**
   * A link that always or never flips has infinite information, so the criterion takes this
   * variance.
   */
  private static final double LEAST_VARIANCE = 1e-9;

  private final ProbeSet probes;

  /** By probe and receiver, the link that is measured. */
  private final int[][] measured;

  private final Learnable learnable;

  BitFlipInference(ProbeSet probes) {
    this.probes = probes;
    measured = new int[probes.size()][];
    Arrays.setAll(
        measured,
        m -> {
          int[] crossed = probes.crossed(m);
          return IntStream.range(0, probes.get(m).receivers())
              .map(receiver -> crossed[probes.get(m).lastHop(receiver)])
              .toArray();
        });
    learnable =
        new Learnable(
            probes, m -> Arrays.stream(measured[m]).mapToObj(SparseVector::counting).toList());
  }

  static double variance(double flip) {
    return Math.max(LEAST_VARIANCE, flip * (1 - flip));
  }

  @Override
  public ProbeSet probes() {
    return probes;
  }

  @Override
  public Learnable learnable() {
    return learnable;
  }

  @Override
  public List<ProbeInformation> information(double[] flip) {
    Arguments.probabilities("values", flip, probes.links(), learnable::crosses);
    return Arrays.stream(measured)
        .map(links ->
            ProbeInformation.diagonal(
                links,
                Arrays.stream(links).mapToDouble(link -> 1 / variance(flip[link])).toArray()))
        .toList();
  }

  /** For each link, the qubits measured and the flips among them, side by side. */
  private double[] totals(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    double[] totals = new double[2 * probes.links()];
    for (int m = 0; m < measured.length; m++) {
      for (int receiver = 0; receiver < measured[m].length; receiver++) {
        totals[2 * measured[m][receiver]] += evidence.tally(m, 2 * receiver);
        totals[2 * measured[m][receiver] + 1] += evidence.tally(m, 2 * receiver + 1);
      }
    }
    return totals;
  }

  private double[] proportions(Evidence evidence, double prior) {
    double[] totals = totals(evidence);
    double[] flip = new double[probes.links()];
    Arrays.setAll(
        flip,
        link ->
            totals[2 * link] == 0
                ? 0.5
                : (totals[2 * link + 1] + prior) / (totals[2 * link] + 2 * prior));
    return flip;
  }

  @Override
  public double[] estimate(Evidence evidence) {
    return proportions(evidence, 0);
  }

  @Override
  public double[] smoothed(Evidence evidence) {
    return proportions(evidence, 0.5);
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  @Override
  public Fit fit(Evidence evidence) {
    double[] totals = totals(evidence);
    int rank =
        (int) IntStream.range(0, probes.links()).filter(link -> totals[2 * link] > 0).count();
    var linearisation = new Proportions(totals, smoothed(evidence));
    var diagnostics =
        new Diagnostics(
            evidence,
            probes,
            new FlipMeasure(),
            estimate(evidence),
            rank,
            () -> Optional.of(linearisation));
    List<LinkEstimate> links =
        IntStream.range(0, probes.links())
            .mapToObj(link -> interval(totals[2 * link], totals[2 * link + 1], link, diagnostics))
            .toList();
    return new Fit(new Assessment(links, List.of()), List.of(), diagnostics);
  }

  /** A link's estimate moves by its surplus of flips over its number of qubits. */
  private final class Proportions implements Linearisation {
    private final double[] totals;
    private final double[] flip;

    Proportions(double[] totals, double[] flip) {
      this.totals = totals;
      this.flip = flip;
    }

    @Override
    public void addScore(int probe, double[] sums, double[] score) {
      for (int receiver = 0; receiver < measured[probe].length; receiver++) {
        int link = measured[probe][receiver];
        score[link] += sums[3 + 2 * receiver] - flip[link] * sums[2 + 2 * receiver];
      }
    }

    @Override
    public double[] influence(double[] score) {
      return IntStream.range(0, score.length)
          .mapToDouble(link -> score[link] * step(link))
          .toArray();
    }

    @Override
    public double variance(int link) {
      return flip[link] * (1 - flip[link]) * step(link);
    }

    @Override
    public double step(int link) {
      return totals[2 * link] > 0 ? 1 / totals[2 * link] : 0;
    }
  }

  /** Agresti and Coull's interval, which keeps its coverage where flips are rare. */
  private static LinkEstimate interval(
      double qubits, double flips, int link, Diagnostics diagnostics) {
    if (qubits == 0) {
      return LinkEstimate.range(0, 1, false);
    }
    double padded = qubits + WaldIntervals.Z * WaldIntervals.Z;
    double centre = (flips + WaldIntervals.Z * WaldIntervals.Z / 2) / padded;
    double radius =
        WaldIntervals.Z * Math.sqrt(diagnostics.factor(link) * centre * (1 - centre) / padded);
    return LinkEstimate.identified(
        flips / qubits,
        Math.max(0, centre - radius),
        Math.min(1, centre + WaldIntervals.above(radius, diagnostics.shift(link))));
  }

  /** The closed form needs the paper's probes: one per root link, each measuring all the others. */
  @Override
  public Optional<ClosedForm> closedForm(Goal goal) {
    goal.requireFor(probes);
    int[] roots = IntStream.range(0, probes.size()).map(m -> probes.crossed(m)[0]).toArray();
    boolean complete =
        goal.isClassical()
            && roots.length == probes.links()
            && Arrays.stream(roots).distinct().count() == roots.length
            && Arrays.stream(measured).allMatch(links -> links.length == roots.length - 1);
    return complete ? Optional.of(new RootAllocation(this, roots, goal)) : Optional.empty();
  }
}
