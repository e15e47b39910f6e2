package opal.agent.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.clock.OneWaySums;
import opal.agent.internal.fit.Scale;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.Delivery;

/**
 * A model of a quantity that adds up along a route, as a generalised linear model. Link values are
 * at least 0. Loss, delay variance and the infidelity of quantum links are all such models.
 *
 * <p>A subclass gives its names, the {@link #outcome} of one packet and a simulated link's {@link
 * #truth}. From its {@link OutcomeFamily} it gets estimates, intervals that allow for dependence,
 * ranges for confounded links, the test of fit, steps, plans and the schedulers that need a design.
 */
public abstract class AdditiveModel implements ObservationModel {
  final OutcomeFamily family;
  final Scale scale;
  private final Unit unit;

  /**
   * Fixes the model's form.
   *
   * @param family the distribution of one {@link #outcome}
   * @param unit that of the link values, and of the outcomes unless they are events
   */
  protected AdditiveModel(OutcomeFamily family, Unit unit) {
    this(family, unit, Scale.of(family));
  }

  AdditiveModel(OutcomeFamily family, Unit unit, Scale scale) {
    this.family = family;
    this.unit = Objects.requireNonNull(unit, "unit");
    this.scale = scale;
  }

  @Override
  public Unit valueUnit() {
    return unit;
  }

  @Override
  public String unit() {
    return unit.symbol();
  }

  @Override
  public String format(double value) {
    return unit.format(value);
  }

  @Override
  public double parse(String text) {
    return unit.parse(text);
  }

  /** It is 1% for events, and otherwise a tenth of the mean value. */
  @Override
  public double usualPrecision(double[] truth) {
    return family.countsEvents()
        ? ObservationModel.super.usualPrecision(truth)
        : Math.max(1e-9, Arrays.stream(truth).average().orElse(0) / 10);
  }

  /** A lost packet measures nothing, unless losses are what the model counts. */
  @Override
  public double survival(Link link) {
    return can(Capability.COUNT_LOSSES) ? 1 : 1 - link.get(Attribute.LOSS);
  }

  /**
   * {@return what one crossing of a simulated link adds to its route's scale} It is asked only if
   * the family {@linkplain OutcomeFamily#estimatesScale estimates a scale}; for a normal one it is
   * a variance. Plans, the oracle and regret rest on it, and estimates do not.
   *
   * @param link the link
   * @throws InputException unless it is overridden
   */
  protected double noise(Link link) {
    throw new InputException(
        "the " + name() + " model must override noise(Link) to be simulated or planned for");
  }

  /**
   * The tally is the number of outcomes, their total and, for a scale, the sum of their squares.
   * That of one-way delays goes on with sums of their times, which show the drift of clocks.
   */
  @Override
  public int tallySize(Probe probe) {
    if (measuresLatency() && ClockGraph.isOneWay(probe)) {
      return OneWaySums.TALLY;
    }
    return family.estimatesScale() ? 3 : 2;
  }

  @Override
  public void record(Probe probe, Delivery delivery, double[] tally) {
    // Asking whether the probe is one-way would take longer than all the rest.
    boolean oneWay = tally.length == OneWaySums.TALLY && measuresLatency();
    Arguments.tally(probe, delivery, tally, oneWay ? tally.length : tallySize(probe));
    double outcome = outcome(delivery, 0);
    if (Double.isInfinite(outcome) || (family.countsEvents() && (outcome < 0 || outcome > 1))) {
      throw new IllegalStateException("the outcome " + outcome + " is impossible for " + family);
    }
    if (!Double.isNaN(outcome) && oneWay) {
      long stamp = delivery.stampedAt();
      double time = stamp == Delivery.UNKNOWN ? Double.NaN : (double) stamp / Time.MILLISECOND;
      OneWaySums.record(tally, outcome, time, clocks() == Clocks.UNKNOWN);
    } else if (!Double.isNaN(outcome)) {
      tally[0]++;
      tally[1] += outcome;
      if (family.estimatesScale()) {
        tally[2] += outcome * outcome;
      }
    }
  }

  /** A model that keeps a tally of its own must override this too. */
  @Override
  public Optional<RouteMeasure> measure() {
    return Optional.of(new TalliedOutcomes());
  }

  /**
   * {@return the measure that is fitted, by default {@link #measure}} It is given only a probe's
   * whole sums, so it need not be linear in them.
   */
  protected RouteMeasure fitted() {
    return measure().orElseThrow();
  }

  /**
   * {@return the optimal allocation in closed form, if there is one; by default, none}
   *
   * @param inference this model, bound to the probes
   * @param goal what to minimise
   */
  protected Optional<ClosedForm> closedForm(Inference inference, Goal goal) {
    return Optional.empty();
  }

  @Override
  public Inference bind(ProbeSet probes, Estimator estimator) {
    estimator.requireMle("the " + name() + " model");
    for (Probe probe : probes.all()) {
      if (probe.receivers() > 1 && !can(Capability.COUNT_BY_HOP)) {
        throw new InputException(
            "probe "
                + Names.quote(probe.name())
                + " is multicast, but the "
                + name()
                + " model takes unicast probes; set probes.kind to unicast, or give each route its"
                + " own name");
      }
    }
    return AdditiveInference.of(this, probes);
  }

  /** Reads the tally that {@link #record} keeps. */
  private final class TalliedOutcomes implements RouteMeasure {
    @Override
    public Family family() {
      return family.countsEvents() ? Family.BERNOULLI : Family.SQUARED_NORMAL;
    }

    @Override
    public OutcomeFamily outcomes() {
      return family;
    }

    @Override
    public double trials(Probe probe, int receiver, double[] sums) {
      return sums[2];
    }

    @Override
    public double total(Probe probe, int receiver, double[] sums) {
      return sums[3];
    }

    @Override
    public double squares(Probe probe, int receiver, double[] sums) {
      return sums[4];
    }

    @Override
    public double mean(int[] links, double[] values) {
      return scale.mean(links, values);
    }

    @Override
    public double worst() {
      return scale.worst();
    }

    @Override
    public double sensitivity() {
      return scale.sensitivity();
    }
  }
}
