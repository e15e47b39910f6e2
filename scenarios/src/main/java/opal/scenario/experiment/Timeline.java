package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import opal.agent.model.Designer;
import opal.agent.model.ObservationModel;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.SchedulerConfig;
import org.jspecify.annotations.Nullable;

/** The true state of an instance's links over time. Epoch i begins with step i − 1. */
final class Timeline {
  /** Where loss follows measurements, the oracle plans at most this many times in a run. */
  private static final int MOST_PLANS = 200;

  /** More optima than this are not kept. Runs whose checkpoints fall alike need about 130. */
  private static final int KEPT_TRUTHS = 500;

  /**
   * A run that looks for faults is scored on the faults that it finds, and needs no optimal design.
   * So none is solved if probes tie more links than this together, where that would take far longer
   * than the run.
   */
  private static final int SCORED_WITH_FAULTS = 200;

  private final boolean hasOptimum;
  private final Designer designer;
  private final ObservationModel model;
  private final Topology topology;
  private final List<LinkStep> steps;

  /** The indices of the steps that are the scenario's changes. */
  private final int[] scripted;

  /** The epochs with which the oracle makes a new plan, in order. */
  private final int[] planned;

  private final Map<Integer, Truth> truths = new ConcurrentHashMap<>();

  /** Takes the links at the start, and their steps in order of time. */
  Timeline(Designer designer, Scenario scenario, Topology topology, List<LinkStep> steps) {
    AgentConfig agent = scenario.agent();
    hasOptimum =
        designer.canDesign()
            && (designer.largestGroup() <= SCORED_WITH_FAULTS
                || !scenario.seeksFaults()
                || scenario.schedulers().stream().anyMatch(SchedulerConfig::oracle));
    this.designer = designer;
    this.topology = topology;
    this.steps = steps;
    model = agent.model();
    scripted =
        IntStream.range(0, steps.size()).filter(i -> steps.get(i).change().isPresent()).toArray();
    long end =
        steps.isEmpty() ? 0 : (long) Math.min(agent.latestEnd(), (double) time(steps.size() - 1));
    planned =
        IntStream.concat(
                IntStream.of(scripted).map(step -> epoch(time(step))),
                LongStream.rangeClosed(0, MOST_PLANS)
                    .mapToInt(plan -> epoch(end - end / MOST_PLANS * plan)))
            .sorted()
            .distinct()
            .toArray();
  }

  /** The number of steps: changes, and new measurements. */
  int changes() {
    return steps.size();
  }

  /** The indices of the steps that are the scenario's changes, in a new array. */
  int[] scripted() {
    return scripted.clone();
  }

  long time(int step) {
    return steps.get(step).time();
  }

  int link(int step) {
    return steps.get(step).link();
  }

  /** The number of steps made by this time. */
  int epoch(long time) {
    int low = 0;
    for (int high = steps.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (time(middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  List<Link> links(int epoch) {
    List<Link> links = new ArrayList<>(topology.links());
    var found = new BitSet();
    for (int step = epoch - 1; step >= 0; step--) {
      if (!found.get(link(step))) {
        found.set(link(step));
        links.set(link(step), steps.get(step).acting());
      }
    }
    return links;
  }

  double value(int epoch, int link) {
    return model.truth(links(epoch).get(link));
  }

  /** The states of a link at the start and after each of the scenario's changes. */
  Stream<Link> history(int link) {
    return Stream.concat(
        Stream.of(topology.links().get(link)),
        IntStream.of(scripted)
            .filter(step -> link(step) == link)
            .mapToObj(step -> steps.get(step).acting()));
  }

  /** The true values and their optimum, solved on first use. */
  Truth truth(int epoch) {
    if (truths.size() > KEPT_TRUTHS) {
      truths.keySet().removeIf(kept -> kept > 0);
    }
    return truths.computeIfAbsent(
        epoch, key -> new Truth(designer.given(links(key)), values(key), hasOptimum));
  }

  /** Whether runs are measured against the optimal design. */
  boolean hasOptimum() {
    return hasOptimum;
  }

  double[] values(int epoch) {
    return links(epoch).stream().mapToDouble(model::truth).toArray();
  }

  /** The oracle's shares by time, for one run, in which time only advances. */
  LongFunction<double[]> byTime(IntFunction<double[]> byEpoch) {
    return new LongFunction<>() {
      private int next;
      private double @Nullable [] shares;

      @Override
      public double[] apply(long now) {
        int before = next;
        while (next < planned.length && (planned[next] == 0 || time(planned[next] - 1) <= now)) {
          next++;
        }
        if (shares == null || next > before) {
          shares = byEpoch.apply(next == 0 ? 0 : planned[next - 1]);
        }
        return shares;
      }
    };
  }
}
