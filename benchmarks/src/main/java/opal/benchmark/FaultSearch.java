package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import opal.agent.fault.Faults;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Locate;
import opal.agent.schedule.Opal;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.Uniform;
import opal.scenario.script.LinkOutcome;
import opal.scenario.script.SchedulerResult;
import opal.scenario.script.Script;

/**
 * How few probes name the faulty links of the bundled scenario {@code gray-failure}, and how large
 * a fabric can be searched.
 */
final class FaultSearch {
  private static final int NETWORKS = 60;

  /** The figures that have no target are taken over fewer networks. */
  private static final int FEW_NETWORKS = 20;

  /**
   * A design takes time that is quadratic in the probes, so the schedulers that need one choose
   * among fewer.
   */
  private static final int DESIGNED_PATHS = 1200;

  private static final double ENOUGH = 0.95;

  /** The answer is scored at 20,000 probes, and whenever they have grown by a fifth. */
  private static final long[] STAGES =
      LongStream.iterate(20_000, probes -> probes < 700_000, probes -> probes * 6 / 5).toArray();

  private FaultSearch() {}

  static void probes(Bench bench) {
    double uniform = needed(bench, "uniform", Uniform::new, 360_000, NETWORKS, script -> {});
    double locate = needed(bench, "locate", Locate::new, 150_000, NETWORKS, script -> {});
    bench.report(
        "probes for an F1 of 0.95",
        String.format(Locale.ROOT, "locate needs %.0f%% of uniform's", 100 * locate / uniform),
        "at most 40%",
        locate <= 0.4 * uniform);
  }

  static void others(Bench bench) {
    Consumer<Script> fewer = script -> script.set("probes.max_paths", DESIGNED_PATHS);
    needed(bench, "greedy", Greedy::new, 360_000, FEW_NETWORKS, fewer);
    needed(bench, "opal", () -> new Opal(0.1, OptionalLong.empty()), 360_000, FEW_NETWORKS, fewer);
  }

  /**
   * The probes from which on F1 stays at 0.95 or more, interpolated between two stages; +∞ if it
   * ends below.
   */
  private static double needed(
      Bench bench,
      String name,
      Supplier<Scheduler> scheduler,
      long budget,
      int networks,
      Consumer<Script> setting) {
    long[] stages = Arrays.stream(STAGES).filter(probes -> probes < budget).toArray();
    List<FaultCounts> tallies = Stream.generate(FaultCounts::new).limit(stages.length).toList();
    IntStream.range(0, networks)
        .parallel()
        .forEach(network -> {
          List<Faults> answers = new ArrayList<>();
          Script script =
              scenario(network).scheduler("scored", () -> scored(scheduler.get(), stages, answers));
          setting.accept(script);
          script.agent().budget(stages[stages.length - 1] + 1);
          double[] loss = truth(script.simulate().schedulers().get(0));
          for (int stage = 0; stage < stages.length; stage++) {
            tallies.get(stage).add(answers.get(stage), loss);
          }
        });
    double[] f1 = tallies.stream().mapToDouble(FaultCounts::f1).toArray();
    int first = f1.length;
    while (first > 0 && f1[first - 1] >= ENOUGH) {
      first--;
    }
    double needed =
        first == f1.length
            ? Double.POSITIVE_INFINITY
            : first == 0
                ? (double) stages[0]
                : stages[first - 1]
                    + (double) (stages[first] - stages[first - 1])
                        * (ENOUGH - f1[first - 1])
                        / (f1[first] - f1[first - 1]);
    bench.report(
        name + " on gray-failure",
        (Double.isFinite(needed)
                ? String.format(Locale.ROOT, "F1 0.95 after %,.0f probes", needed)
                : "F1 0.95 not reached")
            + "; by stage "
            + IntStream.range(0, f1.length)
                .mapToObj(stage ->
                    String.format(Locale.ROOT, "%dk %.3f", stages[stage] / 1000, f1[stage]))
                .collect(Collectors.joining(", ")));
    return needed;
  }

  /** A scheduler that also keeps the agent's answer at each stage. */
  private static Scheduler scored(Scheduler scheduler, long[] stages, List<Faults> answers) {
    return agent -> {
      if (answers.size() < stages.length && agent.sent() == stages[answers.size()]) {
        answers.add(agent.faults().orElseThrow());
      }
      return scheduler.next(agent);
    };
  }

  /**
   * Where {@code locate} stops by itself, and how sure its links are when every link loses in
   * bursts.
   */
  static void settled(Bench bench) {
    var tally = new FaultCounts();
    double probes = score(tally, script -> script.agent().settle().budget(10_000_000));
    bench.report(
        "locate until every link is settled",
        String.format(Locale.ROOT, "%,.0f probes on average, %s", probes, tally.describe()));
    var bursty = new FaultCounts();
    score(bursty, script -> script.set("network.burst", 10).agent().budget(150_000));
    bursty.reportCalibration(bench, "locate on gray-failure with bursts of 10");
  }

  private static double score(FaultCounts tally, Consumer<Script> setting) {
    return IntStream.range(0, FEW_NETWORKS)
        .parallel()
        .mapToDouble(network -> {
          Script script = scenario(network).scheduler("locate");
          setting.accept(script);
          SchedulerResult result = script.simulate().schedulers().get(0);
          tally.add(result.faults().orElseThrow(), truth(result));
          return (double) result.runs().get(0).probes();
        })
        .average()
        .orElseThrow();
  }

  private static Script scenario(int network) {
    return Script.load("gray-failure").seed(network).instances(1).threads(1);
  }

  private static double[] truth(SchedulerResult result) {
    return result.links().stream().mapToDouble(LinkOutcome::truth).toArray();
  }

  static void large(Bench bench) throws IOException {
    for (String scheduler : List.of("uniform", "locate")) {
      Bench.Timed run =
          bench.opal(
              "-Xmx2g",
              "run",
              "gray-failure",
              "--set",
              "network.generate={fat-tree: {k: 24}}",
              "schedulers=" + scheduler,
              "instances=1",
              "agent.budget=2500000",
              "trace=none");
      bench.report(
          scheduler + " on k = 24 in a 2 GB heap",
          String.format(
              Locale.ROOT,
              "%.0f s; %s faults, %s named, %s both",
              run.seconds(),
              bench.column("runs.csv", "faults").get(0),
              bench.column("runs.csv", "named").get(0),
              bench.column("runs.csv", "found").get(0)),
          "to finish",
          Files.exists(bench.results().resolve("faults.csv")));
    }
  }
}
