package opal.benchmark;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.model.Diagnostics;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.SampleSize;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Oracle;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.packet.Network;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator.Kind;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.Time;
import opal.trace.RecordSource;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * How often intervals, warnings, plans and steps are right: the tables of docs/confidence.md. Each
 * figure is a mean over seeded runs, with its standard error.
 */
final class Confidence {
  private static final double LOSS = 0.03;
  private static final double LEAST_COVERAGE = 0.91;
  private static final int RUNS = 200;

  /** A network and a scheduler. */
  private record Case(String name, ProbedNetwork network, boolean greedy) {
    Scheduler scheduler() {
      return greedy ? new Greedy() : new Uniform();
    }
  }

  private Confidence() {}

  private static ProbedNetwork star(int links) {
    return ProbedNetwork.of(Generators.star(links), Kind.UNICAST);
  }

  /** Three networks under two schedulers, with bursts on every so-manyth link. */
  private static List<Case> cases(double loss, int burst, int every) {
    List<Case> cases = new ArrayList<>();
    for (String name : List.of("star", "tree", "multicast tree")) {
      ProbedNetwork network =
          name.equals("star")
              ? star(12)
              : ProbedNetwork.of(
                  Generators.tree(6, 2), name.equals("tree") ? Kind.UNICAST : Kind.MULTICAST);
      for (boolean greedy : new boolean[] {false, true}) {
        cases.add(
            new Case(
                String.format(
                    Locale.ROOT,
                    "%s, %s, %.0f%% loss, %s",
                    name,
                    greedy ? "greedy" : "uniform",
                    100 * loss,
                    burst == 0
                        ? "no bursts"
                        : "bursts of " + burst + (every == 1 ? " on all" : " on a third")),
                network.with(link -> loss, link -> (link + 1) % every == 0 ? burst : 0),
                greedy));
      }
    }
    return cases;
  }

  private static List<Case> burstyCases() {
    return IntStream.of(4, 20)
        .boxed()
        .flatMap(burst -> IntStream.of(1, 3).mapToObj(every -> cases(LOSS, burst, every)))
        .flatMap(List::stream)
        .toList();
  }

  /** Coverage and widths after a fixed budget. */
  static void coverage(Bench bench) {
    List<Case> all = new ArrayList<>(burstyCases());
    all.addAll(cases(0.3, 4, 3));
    all.addAll(cases(LOSS, 0, 1));
    for (Case each : all) {
      ProbedNetwork network = each.network;
      long budget = budgetForTwentyBursts(network);
      List<Learner> runs =
          runs(RUNS, seed -> network.run(each.scheduler(), StopRule.budget(budget), seed));
      List<List<LinkEstimate>> links =
          runs.parallelStream().map(run -> run.view().assessment().links()).toList();
      reportCoverage(bench, each.name, network, links, link -> true);
      if (!IntStream.range(0, network.links()).allMatch(network::bursty)) {
        if (network.bursty(2)) {
          reportCoverage(bench, each.name + ", bursty links", network, links, network::bursty);
        }
        bench.report(
            each.name + ", width of steady links over that under independence",
            describe(mean(runs, run -> steadyWidth(network, run)), 1, ""));
      }
    }
  }

  /** The probes after which round robin has met 20 bursts on the link that it crosses least. */
  private static long budgetForTwentyBursts(ProbedNetwork network) {
    double burst = network.topology().links().get(2).get(Attribute.BURST);
    double least =
        IntStream.range(0, network.links()).mapToDouble(network::crossing).min().orElseThrow();
    return (long) (20 * Math.max(4, burst) / network.loss(0) / least);
  }

  /** Against Fisher's information at the truth, padded by z² losses as the intervals are. */
  private static double steadyWidth(ProbedNetwork network, Learner run) {
    double[] padded =
        IntStream.range(0, network.links())
            .mapToDouble(
                link -> network.loss(link) + 3.84 / (network.crossing(link) * run.resolved()))
            .toArray();
    double[] variances =
        network
            .designer()
            .inference()
            .learnable()
            .byLink(network.designer().problem(padded).variances(run.allocation()));
    List<LinkEstimate> links = run.view().assessment().links();
    return IntStream.range(0, padded.length)
        .filter(link -> !network.bursty(link) && links.get(link).isIdentified())
        .mapToDouble(link ->
            links.get(link).precision() / (1.96 * Math.sqrt(variances[link] / run.resolved())))
        .average()
        .orElseThrow();
  }

  /** Coverage when a run stops at a precision, and the probes that a plan forecasts for that. */
  static void stopping(Bench bench) {
    List<Case> all = new ArrayList<>(burstyCases());
    for (boolean greedy : new boolean[] {false, true}) {
      all.add(
          new Case(
              "three links at half the precision, one with bursts of 20, "
                  + (greedy ? "greedy" : "uniform"),
              star(3).with(link -> LOSS / 2, link -> link == 2 ? 20 : 0),
              greedy));
    }
    var stop = new StopRule(StopRule.NONE, StopRule.NONE, LOSS);
    for (Case each : all) {
      List<List<LinkEstimate>> links =
          runs(
              each.network.links() == 3 ? 3 * RUNS : RUNS / 4,
              seed -> each.network.run(each.scheduler(), stop, seed).view().assessment().links());
      reportCoverage(bench, each.name + ", stopped at 3%", each.network, links, link -> true);
    }
    for (int[] bursts : new int[][] {{0, 1}, {4, 1}, {10, 1}, {20, 3}}) {
      Case star = cases(LOSS, bursts[0], bursts[1]).get(0);
      ProbedNetwork network = star.network;
      var size = new SampleSize(network.designer(), ProbedNetwork.MODEL, network.topology(), 0.025);
      var precise = new StopRule(StopRule.NONE, StopRule.NONE, size.precision());
      SummaryStatistics needed =
          mean(
              runs(
                  RUNS / 4,
                  seed -> network.run(new Oracle(now -> size.designShares()), precise, seed)),
              run -> run.resolved() / size.optimal());
      bench.report(
          star.name.replace("uniform", "oracle") + ", probes needed over those planned",
          describe(needed, 1, ""),
          "a plan within 25%",
          Math.abs(1 / needed.getMean() - 1) <= 0.25);
    }
  }

  /** Steps that are placed well, and steady recordings that are given a step or a misfit. */
  static void steps(Bench bench) {
    for (int burst : new int[] {0, 10}) {
      for (boolean greedy : new boolean[] {false, true}) {
        var each = new Case("", star(6).with(link -> 0.01, link -> burst), greedy);
        Link link = each.network.topology().links().get(2);
        // Bursts make fewer independent losses, so a step takes a longer recording to show.
        int seconds = burst == 0 ? 20 : 100;
        Consumer<Network> step =
            network ->
                network
                    .simulator()
                    .schedule(
                        seconds * Time.SECOND * 2 / 5,
                        () ->
                            network
                                .link(link.source(), link.target())
                                .forEach(channel -> channel.set(Map.of(Attribute.LOSS, 0.1))));
        List<Boolean> placed =
            runs(
                RUNS,
                seed ->
                    changes(replay(each, 1000L * seconds, seed, step)).stream()
                        .anyMatch(change ->
                            change.links().equals(List.of(2))
                                && Math.abs(change.seconds() - 0.4 * seconds) * 1000 / 3 <= 300));
        bench.report(
            (greedy ? "greedy" : "uniform")
                + ", bursts of "
                + burst
                + ", steps from 1% to 10% placed within 300 crossings",
            describe(mean(placed, hit -> hit ? 1 : 0), 100, "%"));
      }
    }
    for (int burst : new int[] {0, 4, 20}) {
      for (Case each : cases(LOSS, burst, 1)) {
        List<Findings> steady = runs(RUNS, seed -> replay(each, 10_000, seed, network -> {}));
        bench.report(
            each.name + ", false steps",
            describe(mean(steady, found -> changes(found).isEmpty() ? 0 : 1), 100, "%"));
        bench.report(
            each.name + ", false misfits",
            describe(mean(steady, found -> found.check().misfit().isEmpty() ? 0 : 1), 100, "%"));
      }
    }
  }

  private static List<Change> changes(Findings findings) {
    return findings.changes().orElseThrow().all();
  }

  private static Findings replay(Case each, long budget, long seed, Consumer<Network> hook) {
    RecordSource run =
        (recording, notices) -> {
          recording.describe(false, false);
          each.network.probes().all().forEach(recording::declare);
          each.network.run(each.scheduler(), StopRule.budget(budget), seed, hook, recording);
        };
    return new Analyser().network(each.network.topology()).analyse(run);
  }

  /** How often independent losses get wider intervals, or a warning. */
  static void independence(Bench bench) {
    Topology star = Generators.star(39);
    List<Probe> ring =
        IntStream.rangeClosed(1, 39)
            .mapToObj(i ->
                new Probe("p" + i, List.of(new Route(List.of("n" + i, "n0", "n" + (i % 39 + 1))))))
            .toList();
    var basis = new ProbeSet(star, star(39).probes().basis());
    ProbedNetwork fatTree = ProbedNetwork.of(Generators.fatTree(4), Kind.UNICAST);
    independent(bench, "star of 39, basis", ProbedNetwork.of(star, basis), 0.9);
    independent(bench, "star of 39, ring", ProbedNetwork.of(star, new ProbeSet(star, ring)), 0.2);
    independent(bench, "tree", ProbedNetwork.of(Generators.tree(8, 2), Kind.UNICAST), 0.002);
    independent(bench, "fat tree", fatTree, 0.0005);
    independent(bench, "fat tree", fatTree, 0.005);
  }

  private static void independent(Bench bench, String name, ProbedNetwork network, double most) {
    List<Diagnostics> found =
        runs(
            1500,
            seed -> {
              var random = new SplittableRandom(seed);
              Learner run =
                  network
                      .with(link -> random.nextDouble(most), link -> 0)
                      .run(new Uniform(), StopRule.budget(10_000), seed);
              return network.designer().inference().fit(run.evidence()).diagnostics();
            });
    SummaryStatistics widened =
        mean(
            found,
            run ->
                IntStream.range(0, network.links())
                        .anyMatch(link -> run.factor(link) > 1 || run.shift(link) > 0)
                    ? 1
                    : 0);
    bench.report(
        name + ", independent loss up to " + (float) (100 * most) + "%, runs widened",
        describe(widened, 100, "%")
            + ", "
            + found.stream().filter(run -> run.dependence().isPresent()).count()
            + " of 1,500 with a warning",
        "at most 10%",
        widened.getMean() <= 0.1);
  }

  private static void reportCoverage(
      Bench bench,
      String name,
      ProbedNetwork network,
      List<List<LinkEstimate>> runs,
      IntPredicate counted) {
    SummaryStatistics covered =
        mean(
            runs,
            links -> {
              var hits = new DoubleSummaryStatistics();
              for (int link = 0; link < links.size(); link++) {
                LinkEstimate estimate = links.get(link);
                double truth = network.loss(link);
                if (counted.test(link) && estimate.isIdentified()) {
                  hits.accept(estimate.low() <= truth && truth <= estimate.high() ? 1 : 0);
                }
              }
              return hits.getAverage();
            });
    bench.report(
        name + ", coverage",
        describe(covered, 100, "%"),
        "91%",
        covered.getMean() >= LEAST_COVERAGE);
  }

  private static <T> List<T> runs(int count, IntFunction<T> bySeed) {
    return IntStream.range(0, count).parallel().mapToObj(bySeed).toList();
  }

  private static <T> SummaryStatistics mean(List<T> runs, ToDoubleFunction<T> figure) {
    var statistics = new SummaryStatistics();
    runs.parallelStream().mapToDouble(figure).forEachOrdered(statistics::addValue);
    return statistics;
  }

  private static String describe(SummaryStatistics figure, double scale, String unit) {
    return String.format(
        Locale.ROOT,
        scale == 1 ? "%.2f%s ± %.2f" : "%.1f%s ± %.1f",
        scale * figure.getMean(),
        unit,
        scale * Math.sqrt(figure.getVariance() / figure.getN()));
  }
}
