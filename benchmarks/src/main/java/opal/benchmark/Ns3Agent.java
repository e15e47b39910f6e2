package opal.benchmark;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import opal.agent.design.DesignProblem;
import opal.net.route.Probe;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Scratch;
import opal.scenario.experiment.Truth;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** opal's agent inside ns-3: the two examples, and what the agent adds to ns-3's running time. */
final class Ns3Agent {
  private static final String WIRED = "examples/ns3/point-to-point.yaml";
  private static final String WIFI = "examples/ns3/wifi.yaml";
  private static final int WIRED_RUNS = 20;
  private static final int OWN_RUNS = 400;
  private static final int WIFI_RUNS = 10;
  private static final long PROBES = 1_000_000;

  /** Agreement is a difference of no more than this many standard errors. */
  private static final double TOLERANCE = 3.3;

  private Ns3Agent() {}

  /** The agent does as well on ns-3's point-to-point links as on opal's own. */
  static void agreement(Bench bench) throws IOException {
    Instance instance = instance(WIRED);
    Truth truth = instance.truth();
    var ratio = new SummaryStatistics();
    var coverage = new SummaryStatistics();
    for (int run = 1; run <= WIRED_RUNS; run++) {
      serve(bench, "point-to-point", WIRED, "greedy", run);
      ratio.addValue(truth.problem().value(shares(bench, instance)) / truth.optimum().value());
      Map<Set<String>, Double> loss = new HashMap<>();
      for (Link link : instance.topology().links()) {
        loss.put(Set.of(link.source(), link.target()), link.get(Attribute.LOSS));
      }
      coverage.addValue(Score.of(bench, loss).coverage);
    }
    bench.opal("", "run", WIRED, "replications=" + OWN_RUNS);
    var ownRatio = new SummaryStatistics();
    var ownCoverage = new SummaryStatistics();
    for (String criterion : bench.column("runs.csv", "criterion")) {
      ownRatio.addValue(Double.parseDouble(criterion) / truth.optimum().value());
    }
    bench
        .column("runs.csv", "coverage")
        .forEach(each -> ownCoverage.addValue(Double.parseDouble(each)));
    compare(bench, "criterion/optimum", ratio, ownRatio);
    compare(bench, "coverage", coverage, ownCoverage);
  }

  /** If the two agree, the many runs of opal's own give the deviation of both. */
  private static void compare(
      Bench bench, String score, SummaryStatistics ns3, SummaryStatistics own) {
    double error = own.getStandardDeviation() * Math.sqrt(1.0 / ns3.getN() + 1.0 / own.getN());
    bench.report(
        "greedy on point-to-point links, " + score,
        "ns-3 " + withMargin(ns3, "%.4f") + ", opal " + withMargin(own, "%.4f"),
        "within " + TOLERANCE + " standard errors",
        Math.abs(ns3.getMean() - own.getMean()) <= TOLERANCE * error);
  }

  /** One run on Wi-Fi, beside ns-3's own count for each link. */
  static void wifi(Bench bench) throws IOException {
    Map<Set<String>, Double> counted = counted(serve(bench, "wifi", WIFI, "greedy", 1));
    for (Estimate link : Estimate.all(bench)) {
      double loss = requireNonNull(counted.get(link.ends));
      bench.report(
          "Wi-Fi, " + String.join(" - ", new TreeSet<>(link.ends)),
          String.format(
              Locale.ROOT,
              "ns-3 counts %.1f%%, opal estimates %.1f%% (%.1f%% to %.1f%%)",
              100 * loss,
              100 * link.loss,
              100 * link.low,
              100 * link.high),
          "within " + TOLERANCE + " standard errors",
          Math.abs(link.loss - loss)
              <= TOLERANCE / 1.96 * Math.max(link.high - link.loss, link.loss - link.low));
    }
  }

  /** How the schedulers do on Wi-Fi. It has no target. */
  static void wifiSchedulers(Bench bench) throws IOException {
    for (String scheduler : List.of("uniform", "opal", "greedy")) {
      var error = new SummaryStatistics();
      var coverage = new SummaryStatistics();
      for (int run = 1; run <= WIFI_RUNS; run++) {
        Score score = Score.of(bench, counted(serve(bench, "wifi", WIFI, scheduler, run)));
        error.addValue(score.squaredError);
        coverage.addValue(score.coverage);
      }
      bench.report(
          "Wi-Fi, " + scheduler,
          "mse " + withMargin(error, "%.5f") + ", coverage " + withMargin(coverage, "%.2f"));
    }
  }

  /** The same program on the same star, with round robin of its own and with the agent. */
  static void overhead(Bench bench) throws IOException {
    Ns3Job job = Ns3Job.of(bench, "star");
    String alone = bench.ns3Program("probes") + " " + job.file() + " " + PROBES + " 1";
    String served =
        "%s ./opal serve %s --set schedulers=greedy --set agent.budget=%d --overwrite --out %s"
            .formatted(alone, job.scenario(), PROBES, bench.results());
    var wall = new DescriptiveStatistics();
    var processor = new DescriptiveStatistics();
    var base = new DescriptiveStatistics();
    for (int round = 0; round < Bench.REPEATS; round++) {
      Bench.Timed without = bench.shell(alone + " && times");
      Bench.Timed with = bench.shell(served + " && times");
      base.addValue(without.seconds());
      wall.addValue(with.seconds() / without.seconds() - 1);
      processor.addValue(processorSeconds(with) / processorSeconds(without) - 1);
    }
    bench.report(
        "the agent in ns-3, at a million probes",
        String.format(
            Locale.ROOT,
            "adds %.0f%% to %.1f s of wall time, and %.0f%% to the processor time, at load %.1f",
            100 * wall.getPercentile(50),
            base.getPercentile(50),
            100 * processor.getPercentile(50),
            Bench.load()),
        "20% of the wall time",
        wall.getPercentile(50) <= 0.2);
  }

  /** The last line of the shell's {@code times} has its children's user and system time. */
  private static double processorSeconds(Bench.Timed run) {
    return Pattern.compile("(\\d+)m([\\d.]+)s")
        .matcher(run.lines().getLast())
        .results()
        .mapToDouble(
            time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
        .sum();
  }

  private static Instance instance(String scenario) {
    return new Campaign(ScenarioSource.load(scenario, _ -> {}), Extensions.NONE, _ -> {})
        .firsts()
        .getFirst();
  }

  /** Runs an example, and returns what it prints. Short runs start sooner without the optimiser. */
  private static List<String> serve(
      Bench bench, String program, String scenario, String scheduler, int run) throws IOException {
    Scratch.delete(bench.results());
    return bench
        .shell(
            "JAVA_OPTS=-XX:TieredStopAtLevel=1 NS_GLOBAL_VALUE=RngRun=%d %s ./opal serve %s --set schedulers=%s --out %s"
                .formatted(run, bench.ns3Program(program), scenario, scheduler, bench.results()))
        .lines();
  }

  /** Each probe's share of the last run's trace. */
  private static double[] shares(Bench bench, Instance instance) throws IOException {
    List<String> names = instance.probes().all().stream().map(Probe::name).toList();
    double[] sent = new double[names.size()];
    bench
        .shell("gzip -dc " + bench.results().resolve("traces/live.csv.gz") + " | cut -d, -f2")
        .lines()
        .stream()
        .skip(1)
        .forEach(name -> sent[names.indexOf(name)]++);
    return DesignProblem.normalised(sent);
  }

  /** Each link's loss in the table that the Wi-Fi example prints. */
  private static Map<Set<String>, Double> counted(List<String> table) {
    return table.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .collect(
            Collectors.toMap(
                row -> Set.of(row[0], row[1]),
                row -> 1 - Double.parseDouble(row[3]) / Double.parseDouble(row[2])));
  }

  private static String withMargin(SummaryStatistics values, String format) {
    double t = new TDistribution(values.getN() - 1.0).inverseCumulativeProbability(0.975);
    double margin = t * values.getStandardDeviation() / Math.sqrt((double) values.getN());
    return String.format(Locale.ROOT, format + " ± " + format, values.getMean(), margin);
  }

  private record Estimate(Set<String> ends, double loss, double low, double high) {
    static List<Estimate> all(Bench bench) throws IOException {
      try (var rows =
          CsvReader.builder().ofNamedCsvRecord(bench.results().resolve("estimates.csv"))) {
        return rows.stream()
            .map(row ->
                new Estimate(
                    Set.of(row.getField("source"), row.getField("target")),
                    Double.parseDouble(row.getField("loss")),
                    Double.parseDouble(row.getField("low")),
                    Double.parseDouble(row.getField("high"))))
            .toList();
      }
    }
  }

  /** The last run's estimates against each link's loss. */
  private record Score(double squaredError, double coverage) {
    static Score of(Bench bench, Map<Set<String>, Double> truth) throws IOException {
      double squares = 0;
      double covered = 0;
      for (Estimate link : Estimate.all(bench)) {
        double loss = requireNonNull(truth.get(link.ends));
        squares += (link.loss - loss) * (link.loss - loss);
        covered += link.low <= loss && loss <= link.high ? 1 : 0;
      }
      return new Score(squares, covered / truth.size());
    }
  }
}
