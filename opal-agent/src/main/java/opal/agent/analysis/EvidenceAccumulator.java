package opal.agent.analysis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import opal.agent.fault.FaultFinder;
import opal.agent.fault.UnroutedFlow;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Capability;
import opal.agent.model.Evidence;
import opal.agent.model.Forgetting;
import opal.agent.model.ObservationModel;
import opal.agent.model.flip.BitFlipModel;
import opal.agent.model.loss.LossModel;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.text.Limits;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.ModelName;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence of recorded probes as the files stream by. */
final class EvidenceAccumulator implements Recording {
  /** What cannot be made until the first source has said what it holds. */
  private record State(
      ObservationModel model, RecordedNetwork network, Evidence evidence, TimeCells cells) {}

  private final AnalysisOptions options;
  private final Timing timing;
  private final RecordedSpan span;
  private final Map<List<Object>, Integer> indices = new HashMap<>();
  private final Snapshots snapshots = new Snapshots();
  private final List<RecordedOutcomes> outcomes = new ArrayList<>();
  private final List<UnroutedFlow> flows = new ArrayList<>();
  private final SlidingWindows windows;
  private final Forgetting forgetting;
  private @Nullable State state;
  private long hops;
  private long sent;
  private long received;

  private long kept;

  /**
   * Whether packets go to the cells alone, and the evidence is gathered from those at the end. That
   * is faster, but leaves no course.
   */
  private boolean deferring;

  /** Meanwhile each probe's least delay, which no cell keeps. */
  private double[] least = {};

  EvidenceAccumulator(AnalysisOptions options) {
    this.options = options;
    timing = options.timing();
    span = new RecordedSpan(timing);
    windows = new SlidingWindows(timing);
    forgetting = new Forgetting(timing.memory());
  }

  private State state() {
    return requireNonNull(state);
  }

  @Override
  public void describe(boolean directed, boolean qubits) {
    begin(
        directed,
        qubits,
        () -> options.model().orElseGet(() -> qubits ? new BitFlipModel() : new LossModel()));
    if (options.model().isEmpty() && model().traceName().isPresent()) {
      throw new InputException(
          "this trace names no model, but an earlier one is of "
              + model().traceName().orElseThrow()
              + "; replay it on its own");
    }
  }

  @Override
  public void describe(boolean directed, ModelName named) {
    begin(directed, true, () -> RecordedModel.choose(options.model(), named));
    RecordedModel.check(model(), named);
  }

  private void begin(boolean directed, boolean qubits, Supplier<ObservationModel> choice) {
    if (state == null) {
      ObservationModel model = choice.get();
      state =
          new State(
              model,
              new RecordedNetwork(options, directed || options.directed()),
              new Evidence(model, List.of()),
              TimeCells.forSteps());
    }
    RecordedModel.checkKind(model(), qubits);
    if (directed && !state.network.directed()) {
      throw new InputException(
              "this file's links are directed, but an earlier one's are not; take all as directed")
          .see("directed");
    }
  }

  @Override
  public int declare(Probe probe) {
    return indices.computeIfAbsent(
        List.of(probe.name(), probe.routes()),
        key -> {
          hops += probe.hops();
          boolean timed = span.start().isPresent();
          Limits.check(
              indices.size() + 1L,
              timed ? Limits.PROBES : Limits.UNTIMED_PROBES,
              "distinct probes");
          Limits.check(
              hops, timed ? Limits.HOPS : Limits.UNTIMED_HOPS, "hops in all distinct probes");
          state().network.check(probe);
          RecordedModel.checkProbe(model(), probe);
          if (options.keepOutcomes()) {
            outcomes.add(
                new RecordedOutcomes(probe.receivers(), model().can(Capability.READ_DELAYS)));
          }
          state().cells.declare(model().tallySize(probe));
          return state().evidence.declare(probe);
        });
  }

  @Override
  public String node(List<String> aliases) {
    return state().network.node(aliases);
  }

  @Override
  public Optional<Route> route(String source, String target) {
    return state().network.route(source, target);
  }

  @Override
  public void accept(Delivery delivery) {
    long time = delivery.sentAt();
    if (!admit(time, 1)) {
      return;
    }
    if (windowed(time)) {
      windows.at(time, model(), probes(), evidence -> evidence.accept(delivery));
    }
    if (time == Delivery.UNKNOWN) {
      catchUp();
    }
    if (!deferring || isLeast(delivery)) {
      state().evidence.accept(delivery);
    }
    entered(time, 1, delivery.complete() ? 1 : 0);
    if (time != Delivery.UNKNOWN) {
      int probe = delivery.probe();
      cells().add(probe, time, 1, delivery.complete() ? 1 : 0);
      if (cells().tally(probe).length > 0) {
        model().record(probes().get(probe), delivery, cells().tally(probe));
      }
    }
    if (options.keepOutcomes()) {
      kept += delivery.receivers();
      Limits.check(
          kept,
          RecordedOutcomes.limit(model().can(Capability.READ_DELAYS)),
          "outcomes kept for a what-if; narrow the range of time",
          "from",
          "to");
      outcomes.get(delivery.probe()).add(delivery);
    }
  }

  @Override
  public void count(int probe, long time, long moreSent, long moreReceived) {
    Limits.check(Math.max(moreSent, sent), 1_000_000_000_000_000L, "packets");
    if (model().measuresLatency() || !admit(time, moreSent)) {
      return;
    }
    if (windowed(time)) {
      windows.at(time, model(), probes(), evidence -> evidence.add(probe, moreSent, moreReceived));
    }
    state().evidence.add(probe, moreSent, moreReceived);
    entered(time, moreSent, moreReceived);
    if (time != Delivery.UNKNOWN) {
      state().cells.add(probe, time, (double) moreSent, (double) moreReceived);
    }
    if (options.keepOutcomes()) {
      outcomes.get(probe).add(moreSent, moreReceived);
    }
  }

  @Override
  public void delays(Probe probe, long time, Delays delays) {
    if (!model().measuresLatency() || !admit(time, delays.count())) {
      return;
    }
    if (options.keepOutcomes()) {
      throw new InputException("a what-if on latency needs a trace, or a log of single pings")
          .see("what-if");
    }
    catchUp();
    int index = declare(probe);
    if (windowed(time)) {
      windows.at(time, model(), probes(), evidence -> evidence.add(index, delays));
    }
    double[] sums = evidence().add(index, delays);
    entered(time, delays.count(), delays.count());
    if (time != Delivery.UNKNOWN) {
      cells().add(index, time, sums);
    }
  }

  @Override
  public boolean countFlow(String source, String target, long moreSent, long moreReceived) {
    if (!state().network.leavesOpen(source, target)) {
      return false;
    }
    if (!FaultFinder.serves(model()) || options.keepOutcomes() || timing.usesTimes()) {
      throw new InputException(
              "flows on unknown paths can show only which links are faulty; leave out any model,"
                  + " what-if, windows, memory or range of time")
          .see("model", "what-if", "window", "memory", "from", "to");
    }
    Limits.check(flows.size() + 1L, Limits.PROBES, "flows");
    Limits.check(Math.max(moreSent, sent), 1_000_000_000_000_000L, "packets");
    flows.add(new UnroutedFlow(source, target, moreSent, moreReceived));
    sent += moreSent;
    received += moreReceived;
    span.admit(Delivery.UNKNOWN, moreSent);
    return true;
  }

  /** Returns whether packets are in range, and if so fades the evidence up to their time. */
  private boolean admit(long time, long moreSent) {
    if (!span.admit(time, moreSent)) {
      return false;
    }
    double factor = time == Delivery.UNKNOWN ? 1 : forgetting.factor(time);
    if (factor < 1) {
      state().evidence.fade(factor);
    }
    return true;
  }

  private boolean windowed(long time) {
    return timing.window() > 0 && time != Delivery.UNKNOWN;
  }

  /** Counts packets that are now in the evidence, and keeps a snapshot at each doubling. */
  private void entered(long time, long moreSent, long moreReceived) {
    sent += moreSent;
    received += moreReceived;
    // Totals without a time have no order, so there is no course to follow through them.
    if (!deferring && (time != Delivery.UNKNOWN || moreSent == 1)) {
      snapshots.offer(sent, span.latest(), evidence());
    }
  }

  /** Refuses a recording that gave nothing, and says what was left out. */
  void close(Notices notices) {
    catchUp();
    if (timing.usesTimes()
        || (state != null && model().can(Capability.READ_DELAYS) && !model().measuresLatency())) {
      span.requireTimes(notices);
    }
    if (state != null
        && model().measuresLatency()
        && !timing.needsTimes()
        && IntStream.range(0, probes().size()).allMatch(m -> evidence().tally(m, 0) == 0)) {
      throw new InputException("the records hold no delays, which the latency model needs")
          .see("model");
    }
    if (sent == 0) {
      throw timing.needsTimes()
          ? new InputException("no probe lies in the range of time").see("from", "to")
          : new InputException("no probe was recorded");
    }
    state().network.noteGuesses(notices);
    if (state().cells.disordered() && span.allTimed() && timing.memory() == Forgetting.NEVER) {
      // Only the order of time shows bursts.
      gatherAnew(cells().inOrder());
    }
  }

  /** Lets an analysis of latency without a memory do without its course. */
  void defer() {
    deferring = timing.memory() == Forgetting.NEVER;
  }

  private boolean isLeast(Delivery delivery) {
    int probe = delivery.probe();
    if (probe >= least.length) {
      int known = least.length;
      least = Arrays.copyOf(least, 2 * probe + 1);
      Arrays.fill(least, known, least.length, Double.POSITIVE_INFINITY);
    }
    boolean lower = delivery.delay(0) < least[probe];
    least[probe] = lower ? delivery.delay(0) : least[probe];
    return lower;
  }

  private void catchUp() {
    if (deferring) {
      deferring = false;
      gatherAnew(Arrays.stream(cells().inOrder()).sorted().toArray());
    }
  }

  private void gatherAnew(int[] order) {
    State old = state();
    state =
        new State(
            old.model, old.network, gather(old.evidence.emptied(), old.cells, order), old.cells);
  }

  /** The evidence of some of the cells, taken in the order given. */
  Evidence evidenceOf(int[] order) {
    return gather(new Evidence(model(), probes()), cells(), order);
  }

  /** Adds some cells to some evidence, in the order given, and returns it. */
  static Evidence gather(Evidence evidence, TimeCells cells, int[] order) {
    double[] sums = new double[0];
    for (int cell : order) {
      sums = cells.sums(cell, sums);
      evidence.addPacket(cells.probe(cell), sums);
    }
    return evidence;
  }

  /** The flows whose path is not known. They are in no evidence. */
  List<UnroutedFlow> flows() {
    return flows;
  }

  RecordedSpan span() {
    return span;
  }

  AnalysisOptions options() {
    return options;
  }

  ObservationModel model() {
    return state().model;
  }

  List<Probe> probes() {
    return state().evidence.probes();
  }

  Topology topology() {
    return state().network.topology(probes());
  }

  Evidence evidence() {
    return state().evidence;
  }

  TimeCells cells() {
    return state().cells;
  }

  List<RecordedOutcomes> outcomes() {
    return outcomes;
  }

  long sent() {
    return sent;
  }

  long received() {
    return received;
  }

  Map<Long, Evidence> windows() {
    return timing.window() > 0
        ? windows.within(span.start().orElseThrow(), span.latest(), probes())
        : Map.of();
  }

  /** The evidence at each doubling of the probes, and at the end, each over all the probes. */
  List<Snapshots.Snapshot> course() {
    return snapshots.upTo(new Snapshots.Snapshot(sent, span.latest(), evidence()));
  }
}
