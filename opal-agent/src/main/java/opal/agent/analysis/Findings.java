package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import opal.agent.fault.FaultFinder;
import opal.agent.fault.Faults;
import opal.agent.internal.clock.CorrectedCells;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Assessment;
import opal.agent.model.Clocks;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Forgetting;
import opal.agent.model.Inference;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteMeasure;
import opal.agent.model.SharedValue;
import opal.net.input.InputException;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.text.Limits;
import opal.trace.Assumption;
import org.jspecify.annotations.Nullable;

/**
 * What recorded probes show. {@link Analyser} makes one. A link is named by its index in {@link
 * #topology}.
 */
public final class Findings {
  private final EvidenceAccumulator records;
  private final Topology topology;
  private final Inference inference;
  private final Fit fit;

  /** The inference for parts of the recording, which may be too short to show a clock's error. */
  private final Inference ofParts;

  private final List<Stage> course;
  private @Nullable ModelCheck check;
  private @Nullable Changes changes;
  private @Nullable Faults faults;
  private Optional<Evidence> withoutOutages = Optional.empty();
  private final Assessment assessment;
  private Optional<Misfit> misfitBetweenSteps = Optional.empty();
  private final List<Window> windows = new ArrayList<>();
  private final Set<String> notices;
  private final Optional<EvidenceAccumulator> delays;
  private @Nullable Findings latency;
  private final AnalysisOptions options;
  private final LogFindings logs;

  Findings(
      EvidenceAccumulator records,
      Optional<EvidenceAccumulator> delays,
      Set<String> notices,
      LogFindings logs) {
    this.records = records;
    this.logs = logs;
    this.delays = delays;
    this.notices = notices;
    options = records.options();
    topology = records.topology();
    records.model().check(topology);
    inference = options.estimator().bind(records.model(), new ProbeSet(topology, records.probes()));
    fit = inference.fit(records.evidence());
    ofParts =
        clocksConflict()
            ? options.estimator().bind(model().withClocks(Clocks.UNKNOWN), probes())
            : inference;
    assessment = records.flows().isEmpty() ? fit.assessment() : withFlows(fit.assessment());
    course =
        records.course().stream()
            .filter(snapshot -> snapshot.worthFitting(topology.links().size(), records.evidence()))
            .map(snapshot ->
                new Stage(
                    snapshot.probes(),
                    records.span().since(snapshot.time()),
                    snapshot.probes() == sent() ? assessment : ofParts.assess(snapshot.evidence())))
            .toList();
    Map<Long, Evidence> cut = records.windows();
    Limits.check(
        (long) cut.size() * topology.links().size(),
        1_000_000,
        "windows times links; lengthen the step between windows",
        "step");
    cut.forEach((start, evidence) ->
        windows.add(
            new Window(
                Math.max(0, records.span().since(start)),
                records.span().since(start + options.timing().window()),
                ofParts.assess(evidence).links())));
  }

  /** {@return what was estimated} */
  public ObservationModel model() {
    return records.model();
  }

  /** {@return the network: the one given, or else the one that the routes imply} */
  public Topology topology() {
    return topology;
  }

  /** {@return the distinct probes in the records} */
  public ProbeSet probes() {
    return inference.probes();
  }

  /** {@return the packets that were analysed} */
  public long sent() {
    return records.sent();
  }

  /** {@return how many of them reached all their receivers} */
  public long received() {
    return records.received();
  }

  /** {@return the sending time of the first probe in nanoseconds, if the records have times} */
  public OptionalLong start() {
    return records.span().start();
  }

  /** {@return every link's estimate from all the records} */
  public Assessment assessment() {
    return model().measuresLatency() && changes().isPresent()
        ? LatencyChanges.withSoundFloors(assessment, changes().get().all())
        : assessment;
  }

  /**
   * Flows on unknown paths bound no link's loss, but the links that they may have crossed are not
   * unobserved.
   */
  private Assessment withFlows(Assessment known) {
    List<LinkEstimate> links = new ArrayList<>(known.links());
    for (int link : faults().orElseThrow().observed()) {
      if (links.get(link).status() == LinkEstimate.Status.UNOBSERVED) {
        links.set(link, LinkEstimate.range(0, 1, true));
      }
    }
    return new Assessment(links, known.confounded());
  }

  /**
   * {@return one value for each link, which together best explain every route} Those of links that
   * are not identified are one choice among many.
   */
  public double[] solution() {
    return fit.solution()
        .map(values -> values.stream().mapToDouble(value -> value).toArray())
        .orElseGet(() -> inference.estimate(records.evidence()));
  }

  /**
   * {@return whether the network was too large for exact variances, so that the intervals rest on
   * ones estimated from random draws}
   */
  public boolean sampledVariances() {
    return fit.sampledVariances();
  }

  /** {@return for groups of links that cannot be told apart, what is known of them together} */
  public List<SharedValue> shared() {
    return fit.shared();
  }

  /**
   * {@return which links lose more than the {@linkplain Analyser#faultyAbove threshold}, sought on
   * the first call; absent unless the model is the loss model} The times when every route failed
   * are left out, since no one link explains them.
   */
  public synchronized Optional<Faults> faults() {
    if (faults == null && FaultFinder.serves(model())) {
      FaultFinder finder =
          new FaultFinder(probes(), options.faultyAbove())
              .with(topology, options.cost(), records.flows())
              .sparing(logs.routes().beforeOutages(topology));
      changes();
      faults =
          withoutOutages
              .map(finder::find)
              .orElseGet(() -> finder.find(records.evidence(), fit.assessment()));
      faults = logs.routes().lower(faults, topology);
    }
    return Optional.ofNullable(faults);
  }

  /** {@return the routes, outages and filters that traceroutes and mtr reports show, if any} */
  public Optional<Tracing> tracing() {
    return logs.routes().tracing(records.span().origin());
  }

  /**
   * {@return what it takes for traced loss to be a link's own} Each assumption limits the link's
   * probability in {@link #faults}.
   *
   * @param link the link's index
   */
  public Set<Assumption> assumptions(int link) {
    return logs.routes().assumptions(topology.links().get(link));
  }

  /** {@return the protocols and sizes of packets that fare differently, and so are not pooled} */
  public List<KindDifference> kindDifferences() {
    return logs.keptApart();
  }

  /**
   * {@return the number of flows whose path is not known} They count towards {@link #faults}, but
   * not towards the estimates.
   */
  public int unroutedFlows() {
    return records.flows().size();
  }

  /**
   * {@return one link's estimate from all the records}
   *
   * @param from the node at one end; if links are directed, the one that it leaves
   * @param to the node at the other
   * @throws InputException if the network has no such link
   */
  public LinkEstimate link(String from, String to) {
    return assessment().links().get(topology.requireLink(from, to));
  }

  /**
   * {@return the estimates at the last few doublings of the probes, ending with those from all}
   * Over 6,000 links, a stage is left out unless it has every route, or three for each link.
   */
  public List<Stage> course() {
    return course;
  }

  /** {@return the sliding windows in order, if any were asked for} */
  public List<Window> windows() {
    return Collections.unmodifiableList(windows);
  }

  /** {@return what the user should know of the input: guesses made, and parts left out} */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** {@return where the records contradict the model, and which assumptions they could not test} */
  public synchronized ModelCheck check() {
    if (check == null) {
      check = ModelCheck.of(model(), topology, records.evidence(), fit);
      if (!clocksConflict() && changes().filter(found -> !found.all().isEmpty()).isPresent()) {
        check =
            new ModelCheck(check.basis(), check.dependence(), misfitBetweenSteps, check.oneWay());
      }
    }
    return check;
  }

  /**
   * The steps in links' values.
   *
   * @param all the steps in order of time
   * @param complete false if the search stopped at its limit, so that only the clearest are listed
   * @param outages the times in which every probe was lost
   * @param origin the time that their seconds count from, in nanoseconds: that of the recording's
   *     first probe, even if it was not analysed
   * @param unexplained the steps in routes' latency that no link explains, in order of time
   */
  public record Changes(
      List<Change> all,
      boolean complete,
      List<Outage> outages,
      long origin,
      List<RouteShift> unexplained) {
    /**
     * Creates changes of which none is unexplained.
     *
     * @param all the steps
     * @param complete whether the search found them all
     * @param outages the outages
     * @param origin the time from which seconds count
     */
    public Changes(List<Change> all, boolean complete, List<Outage> outages, long origin) {
      this(all, complete, outages, origin, List.of());
    }
  }

  /**
   * {@return each link's steps, sought on the first call; absent if the records have no times, or
   * the model no {@code RouteMeasure}}
   */
  public synchronized Optional<Changes> changes() {
    Optional<RouteMeasure> measure = model().measure();
    if (changes == null && start().isPresent() && measure.isPresent()) {
      TimeCells cells =
          model().clocks() == Clocks.UNKNOWN || clocksConflict()
              ? CorrectedCells.of(records.cells(), probes(), solution())
              : records.cells();
      var outages = new OutageFinder(model(), measure.get(), probes(), cells, cells.inOrder());
      int[] order = outages.remaining();
      var periods = new Periods(model(), ofParts, cells, order);
      long origin = records.span().origin();
      List<Integer> steps;
      if (model().measuresLatency()) {
        var finder = new LatencyChanges(measure.get(), probes(), cells, order, periods);
        changes = finder.changes(origin);
        steps = finder.ranks();
      } else {
        var finder = new ChangeFinder(measure.get(), probes(), cells, order, periods);
        changes =
            new Changes(finder.changes(origin), finder.complete(), outages.outages(origin), origin);
        steps = finder.ranks();
      }
      if (records.span().allTimed()
          && options.timing().memory() == Forgetting.NEVER
          && changes.outages().stream().anyMatch(Outage::widespread)) {
        withoutOutages = Optional.of(records.evidenceOf(order));
      }
      misfitBetweenSteps = steps.isEmpty() ? Optional.empty() : periods.misfit(topology, steps);
    }
    return Optional.ofNullable(changes);
  }

  /**
   * {@return what the same records show of each link's latency, worked out on the first call;
   * absent if they have no delays} Its links are those of its own {@link #topology}.
   */
  public synchronized Optional<Findings> latency() {
    if (latency == null && delays.isPresent()) {
      latency = new Findings(delays.get(), Optional.empty(), Set.of(), logs);
    }
    return model().measuresLatency() ? Optional.of(this) : Optional.ofNullable(latency);
  }

  /** {@return the links that {@linkplain Analyser#clocks unknown clocks} hide} */
  public List<Integer> hiddenByClocks() {
    return inference.learnable().hiddenByClocks();
  }

  /** {@return what to send next, worked out anew by each call} */
  public NextProbes nextProbes() {
    return NextProbes.after(this);
  }

  /**
   * Holds the estimates against the truth.
   *
   * @param known a network whose links state their true values
   * @return the errors
   * @throws InputException if it states the value of none of these links
   */
  public Accuracy against(Topology known) {
    return new Accuracy(this, known);
  }

  /**
   * Prepares to run other schedulers on the recorded outcomes.
   *
   * @return the recording as a stand-in for the network
   * @throws IllegalStateException unless {@link Analyser#keepOutcomes} was called
   * @throws InputException if the records identify no link
   */
  public WhatIf whatIf() {
    if (!options.keepOutcomes()) {
      throw new IllegalStateException(
          "a what-if needs every outcome; call Analyser.keepOutcomes first");
    }
    return new WhatIf(this);
  }

  boolean clocksConflict() {
    return fit.clockConflict().isPresent();
  }

  Inference inference() {
    return inference;
  }

  EvidenceAccumulator records() {
    return records;
  }
}
