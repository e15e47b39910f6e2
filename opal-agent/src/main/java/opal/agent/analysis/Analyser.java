package opal.agent.analysis;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import opal.agent.fault.FaultFinder;
import opal.agent.fault.Faults;
import opal.agent.model.Clocks;
import opal.agent.model.Estimator;
import opal.agent.model.Forgetting;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.io.TopologyFile;
import opal.net.route.PathCost;
import opal.net.topology.Topology;
import opal.sim.Time;
import opal.trace.RecordSource;
import opal.trace.table.NodesTable;

/**
 * Estimates each link from recorded probes, with the same inference as a live run. {@code opal
 * replay} is a caller of it.
 *
 * <pre>{@code
 * Findings findings = new Analyser().analyse(RecordFile.of(Path.of("mtr.txt")));
 * LinkEstimate link = findings.link("r1", "r2");
 * }</pre>
 *
 * <p>Records are streamed, so memory grows with the distinct probes and not with the packets. Each
 * setter changes this analyser and returns it.
 */
public final class Analyser {
  private static final int MOST_OVERLAP = 100;

  /**
   * An end of the time range, in nanoseconds since the first probe or on the records' own clock.
   */
  private record Bound(long time, boolean sinceFirst) {}

  private Optional<ObservationModel> model = Optional.empty();
  private PointEstimator estimator = Estimator.MLE;
  private Optional<Function<Boolean, Topology>> network = Optional.empty();
  private final Map<String, String> addresses = new HashMap<>();
  private boolean directed;
  private Clocks clocks = Clocks.SYNCHRONISED;
  private boolean networkDirected;
  private Bound from = new Bound(0, false);
  private Bound to = new Bound(Long.MAX_VALUE, false);
  private long window;
  private long step = 1;
  private long memory = Forgetting.NEVER;
  private boolean keepOutcomes;
  private PathCost cost = PathCost.HOPS;
  private boolean ecmp;
  private boolean roundTrips;
  private double faultyAbove = Faults.DEFAULT_THRESHOLD;
  private Notices listener = notice -> {};

  /** An analyser of all the records, on the network that their routes imply. */
  public Analyser() {}

  /**
   * Sets what to estimate.
   *
   * @param unknown the model; unless set, loss for packets and bit flips for qubits
   * @return this analyser
   */
  public Analyser model(ObservationModel unknown) {
    model = Optional.of(unknown);
    return this;
  }

  /**
   * Sets how point estimates are made.
   *
   * @param method the estimator; {@link Estimator#MLE} unless set
   * @return this analyser
   */
  public Analyser estimator(PointEstimator method) {
    estimator = requireNonNull(method, "estimator");
    return this;
  }

  /**
   * Gives the network. Where a record names only its two ends, the shortest route is taken.
   *
   * @param topology the network; if it is directed, so are the estimates
   * @return this analyser
   */
  public Analyser network(Topology topology) {
    networkDirected = topology.directed();
    network = Optional.of(separate -> separate ? topology.bothWays() : topology);
    return this;
  }

  /**
   * Gives the network as a file lists it. It is directed only if the records or {@link #directed}
   * say so.
   *
   * @param file what the file lists
   * @return this analyser
   */
  public Analyser network(TopologyFile file) {
    networkDirected = false;
    network = Optional.of(file::topology);
    return this;
  }

  /**
   * Names the addresses in logs.
   *
   * @param nodes the node of each address or host name
   * @return this analyser
   */
  public Analyser addresses(Map<String, String> nodes) {
    nodes.forEach(
        (address, node) -> addresses.put(NodesTable.key(address), requireNonNull(node, "node")));
    return this;
  }

  /**
   * Sets whether a link's two directions are separate unknowns even if the records do not say so.
   *
   * @param separate false unless set
   * @return this analyser
   */
  public Analyser directed(boolean separate) {
    directed = separate;
    return this;
  }

  /**
   * Sets what is known of the clocks that stamped one-way probes, for the estimates of latency.
   *
   * @param known {@link Clocks#SYNCHRONISED} unless set
   * @return this analyser
   */
  public Analyser clocks(Clocks known) {
    clocks = requireNonNull(known, "known");
    return this;
  }

  /**
   * Sets what makes a route of the {@link #network(Topology) network} shortest.
   *
   * @param least hops, unless this is called
   * @return this analyser
   */
  public Analyser shortestBy(PathCost least) {
    cost = requireNonNull(least, "cost");
    return this;
  }

  /**
   * Takes each total between two nodes as one flow, on an unknown one of their equal-cost paths.
   * Such flows count towards {@link Findings#faults} alone.
   *
   * @return this analyser
   */
  public Analyser equalCostPaths() {
    ecmp = true;
    return this;
  }

  /**
   * Takes each row of a counts table there and back, as pings go.
   *
   * @return this analyser
   */
  public Analyser roundTrips() {
    roundTrips = true;
    return this;
  }

  /**
   * Sets the threshold of {@link Findings#faults}.
   *
   * @param loss the loss above which a link is faulty
   * @return this analyser
   * @throws IllegalArgumentException if it is not {@linkplain FaultFinder#requireThreshold valid}
   */
  public Analyser faultyAbove(double loss) {
    faultyAbove = FaultFinder.requireThreshold(loss);
    return this;
  }

  /**
   * Leaves out the earlier probes. It takes a pass of its own to find the first.
   *
   * @param sinceFirst a time since the first probe
   * @return this analyser
   * @throws IllegalArgumentException if it is negative
   */
  public Analyser from(Duration sinceFirst) {
    from = new Bound(atLeast(0, sinceFirst, "from"), true);
    return this;
  }

  /**
   * Leaves out the earlier probes.
   *
   * @param time on the records' own clock
   * @return this analyser
   */
  public Analyser from(Instant time) {
    from = new Bound(nanoseconds(time), false);
    return this;
  }

  /**
   * Leaves out the probes from a time on. It takes a pass of its own to find the first.
   *
   * @param sinceFirst a time since the first probe
   * @return this analyser
   * @throws IllegalArgumentException if it is negative
   */
  public Analyser to(Duration sinceFirst) {
    to = new Bound(atLeast(0, sinceFirst, "to"), true);
    return this;
  }

  /**
   * Leaves out the probes from a time on.
   *
   * @param time on the records' own clock
   * @return this analyser
   */
  public Analyser to(Instant time) {
    to = new Bound(nanoseconds(time), false);
    return this;
  }

  /**
   * Also estimates in sliding windows.
   *
   * @param length of a window
   * @param stride the time between the starts of two windows
   * @return this analyser
   * @throws IllegalArgumentException unless the stride is from a hundredth of the length to all of
   *     it
   */
  public Analyser windows(Duration length, Duration stride) {
    long lengthInNs = atLeast(1, length, "the window");
    long strideInNs = atLeast(1, stride, "the step");
    if (strideInNs > lengthInNs || lengthInNs / strideInNs > MOST_OVERLAP) {
      throw new IllegalArgumentException(
          "the step must be from a hundredth of the window to all of it");
    }
    window = lengthInNs;
    step = strideInNs;
    return this;
  }

  /**
   * Forgets old probes. They must then come in order of time.
   *
   * @param age the age at which a probe weighs 1/e
   * @return this analyser
   * @throws IllegalArgumentException unless it is above 0
   */
  public Analyser memory(Duration age) {
    memory = atLeast(1, age, "the memory");
    return this;
  }

  /**
   * Keeps every outcome, at two bits each, so that {@link Findings#whatIf} can be asked.
   *
   * @return this analyser
   */
  public Analyser keepOutcomes() {
    keepOutcomes = true;
    return this;
  }

  /**
   * Has each notice about the input passed on as it arises. {@link Findings#notices} lists them in
   * any case.
   *
   * @param notices takes them
   * @return this analyser
   */
  public Analyser onNotice(Notices notices) {
    listener = requireNonNull(notices, "notices");
    return this;
  }

  /**
   * Analyses records.
   *
   * @param sources one or more files, or records in memory
   * @return what they show
   * @throws InputException if they cannot be used, with the place and the cause
   */
  public Findings analyse(RecordSource... sources) {
    return analyse(List.of(sources));
  }

  /**
   * Analyses records.
   *
   * @param sources one or more files, or records in memory
   * @return what they show
   * @throws InputException if they cannot be used, with the place and the cause
   */
  public Findings analyse(List<? extends RecordSource> sources) {
    if (sources.isEmpty()) {
      throw new IllegalArgumentException("there is no source of records to analyse");
    }
    long first =
        from.sinceFirst || to.sinceFirst ? first(sources, from.sinceFirst ? "from" : "to") : 0;
    var timing =
        new Timing(
            from.time + (from.sinceFirst ? first : 0),
            to.time + (to.sinceFirst ? first : 0),
            window,
            step,
            memory);
    return Reading.analyse(
        sources,
        new AnalysisOptions(
            model.map(own -> clocks == Clocks.UNKNOWN ? own.withClocks(clocks) : own),
            estimator,
            network,
            Map.copyOf(addresses),
            directed || networkDirected,
            timing,
            keepOutcomes,
            cost,
            ecmp,
            faultyAbove,
            clocks,
            roundTrips),
        listener);
  }

  private static long first(List<? extends RecordSource> sources, String bound) {
    for (RecordSource source : sources) {
      if (!source.repeatable()) {
        throw new InputException(
                source.name()
                    + " can be read only once, so give '"
                    + bound
                    + "' as a date and time")
            .see(bound);
      }
    }
    return TraceSummary.of(sources, notice -> {})
        .first()
        .orElseThrow(() -> new InputException(RecordedSpan.NO_TIMES).see(bound));
  }

  private static long atLeast(long nanoseconds, Duration time, String name) {
    if (time.compareTo(Duration.ofNanos(nanoseconds)) < 0 || time.toDays() > 36_500) {
      throw new IllegalArgumentException(
          name + " must be from " + nanoseconds + " ns to 100 years, not " + time);
    }
    return time.toNanos();
  }

  /** Times outside the years 1970 to 2262 count as the nearer end of them. */
  private static long nanoseconds(Instant time) {
    long seconds = Math.min(time.getEpochSecond(), Long.MAX_VALUE / Time.SECOND - 1);
    return seconds < 0 ? 0 : seconds * Time.SECOND + time.getNano();
  }
}
