package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.linear.Dense;
import opal.agent.model.Designer;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.benchmark.RoutedNetwork.Kind;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.scenario.config.yaml.Values;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Designs without a matrix: how good they are, how their time grows, and what schedulers make of
 * them.
 */
final class DesignScale {
  private static final List<Kind> USUAL = List.of(Kind.SCALE_FREE, Kind.FAT_TREE, Kind.GRID);
  private static final double EFFICIENCY = 0.97;
  private static final int MOST_DENSE_STEPS = 60;

  private DesignScale() {}

  static void efficiency(Bench bench) {
    for (Kind kind : Kind.values()) {
      RoutedNetwork network = RoutedNetwork.of(kind, 2000);
      Designer designer =
          ProbedNetwork.of(network.topology(), new ProbeSet(network.topology(), network.probes()))
              .designer();
      double[] loss =
          network.topology().links().stream()
              .mapToDouble(link -> link.get(Attribute.LOSS))
              .toArray();
      Design design = designer.optimum(loss);
      double proven = prove(designer.inference(), loss, design.shares());
      bench.report(
          String.format(Locale.ROOT, "%s, %,d links", Values.word(kind), loss.length),
          String.format(
              Locale.ROOT,
              "efficiency at least %.3f by dense algebra, and estimated at %.3f",
              proven,
              design.efficiency()),
          "at least " + EFFICIENCY,
          proven >= EFFICIENCY);
    }
  }

  /**
   * A lower bound on the A-efficiency of some shares. Any allocation bounds the optimum by the
   * equivalence theorem, so exact multiplicative steps are taken from these until the bound
   * suffices.
   */
  private static double prove(Inference inference, double[] loss, double[] given) {
    Learnable learnable = inference.learnable();
    int[] coordinates = learnable.coordinates();
    List<ProbeInformation> probes =
        inference.information(loss).stream().map(probe -> probe.restrict(coordinates)).toList();
    double[] weights =
        Arrays.stream(learnable.representatives())
            .mapToDouble(
                link -> learnable.identifies(link) ? 1 : inference.confoundedWeight(loss[link]))
            .toArray();
    double[] shares = given.clone();
    double first = 0;
    double least = 0;
    for (int step = 0; step < MOST_DENSE_STEPS && !(least / first >= EFFICIENCY); step++) {
      double[][] covariance = new double[weights.length][weights.length];
      for (int m = 0; m < shares.length; m++) {
        probes.get(m).addTo(covariance, shares[m]);
      }
      Dense.invert(covariance);
      double[] gains =
          probes.stream().mapToDouble(probe -> gain(probe, covariance, weights)).toArray();
      double value = Dense.dot(shares, gains);
      first = step == 0 ? value : first;
      least = Math.max(least, value * value / Arrays.stream(gains).max().orElseThrow());
      Arrays.setAll(shares, m -> shares[m] * StrictMath.pow(gains[m] / value, 0.75));
      double sum = Arrays.stream(shares).sum();
      Arrays.setAll(shares, m -> shares[m] / sum);
    }
    return least / first;
  }

  /** vᵀ C W C v, for a unicast probe's information v vᵀ, whose v is positive. */
  private static double gain(ProbeInformation probe, double[][] covariance, double[] weights) {
    int[] links = probe.links();
    double[][] outer = probe.matrix();
    double[] moved = new double[weights.length];
    for (int i = 0; i < links.length; i++) {
      Dense.add(moved, Math.sqrt(outer[i][i]), covariance[links[i]]);
    }
    double gain = 0;
    for (int i = 0; i < moved.length; i++) {
      gain += weights[i] * moved[i] * moved[i];
    }
    return gain;
  }

  /** Writes a scenario whose budget is a hundred probes for each route. */
  private static Path write(Bench bench, RoutedNetwork network) throws IOException {
    Files.write(
        bench.file("links.csv"),
        Stream.concat(
                Stream.of("source,target,loss"),
                network.topology().links().stream()
                    .map(link ->
                        link.source() + "," + link.target() + "," + link.get(Attribute.LOSS)))
            .toList());
    Files.write(
        bench.file("probes.csv"),
        Stream.concat(
                Stream.of("probe,route"),
                network.probes().stream().map(probe -> probe.name() + "," + probe.routes().get(0)))
            .toList());
    return Files.write(
        bench.file("large.yaml"),
        List.of(
            "network: {file: links.csv}",
            "probes: {file: probes.csv}",
            "agent: {budget: " + 100 * network.probes().size() + "}",
            "trace: none"));
  }

  /** One run of each, as the largest take a minute or more. */
  static void planning(Bench bench) throws IOException {
    for (Kind kind : USUAL) {
      double before = Double.NaN;
      int fewer = 0;
      for (int size : new int[] {1000, 10_000, 98_000}) {
        RoutedNetwork network = RoutedNetwork.of(kind, size);
        int links = network.topology().links().size();
        double seconds = bench.opal("-Xmx8g", "plan", write(bench, network)).seconds();
        String work = String.format(Locale.ROOT, "plan of %s, %,d links", Values.word(kind), links);
        double growth =
            StrictMath.pow(seconds / before, 1 / StrictMath.log10((double) links / fewer));
        if (fewer == 0) {
          bench.report(work, String.format(Locale.ROOT, "%.1f s", seconds));
        } else {
          bench.report(
              work,
              String.format(
                  Locale.ROOT, "%.1f s, or %.1fx for ten times the links", seconds, growth),
              "at most 15x",
              growth <= 15);
        }
        before = seconds;
        fewer = links;
      }
    }
  }

  /** One run of each scheduler. */
  static void scheduling(Bench bench) throws IOException {
    for (int size : new int[] {1000, 10_000}) {
      for (Kind kind : USUAL) {
        RoutedNetwork network = RoutedNetwork.of(kind, size);
        Path file = write(bench, network);
        double uniform = bench.opal("", "run", file, "schedulers=uniform").seconds();
        double even = overOptimum(bench);
        for (String scheduler : List.of("greedy", "opal")) {
          double seconds = bench.opal("", "run", file, "schedulers=" + scheduler).seconds();
          bench.report(
              String.format(
                  Locale.ROOT,
                  "%s on %s, %,d links",
                  scheduler,
                  Values.word(kind),
                  network.topology().links().size()),
              String.format(
                  Locale.ROOT,
                  "%.1f s, %.1fx round robin's; criterion %.3f of the optimum, and round robin"
                      + " %.3f",
                  seconds,
                  seconds / uniform,
                  overOptimum(bench),
                  even),
              "at most 5x and 1.1",
              seconds <= 5 * uniform && overOptimum(bench) <= 1.1);
        }
      }
    }
  }

  private static double overOptimum(Bench bench) throws IOException {
    return Double.parseDouble(bench.column("runs.csv", "criterion").get(0))
        / Double.parseDouble(bench.column("runs.csv", "optimum").get(0));
  }

  /** The probes that a precision takes on a random graph, by the criterion that is aimed at. */
  static void worstLink(Bench bench) throws IOException {
    Path folder = Path.of("scenarios/src/test/resources/cases/er20").toAbsolutePath();
    Path file =
        Files.write(
            bench.file("er20.yaml"),
            List.of(
                "network: {file: '" + folder.resolve("links.csv") + "'}",
                "probes: {file: '" + folder.resolve("candidates.csv") + "'}",
                "agent: {precision: 2%}",
                "replications: 40",
                "trace: none"));
    for (Criterion criterion : List.of(Criterion.A, Criterion.WORST)) {
      bench.opal("", "run", file, "agent.criterion=" + Values.word(criterion));
      var probes = new SummaryStatistics();
      bench
          .column("runs.csv", "probes")
          .forEach(count -> probes.addValue(Double.parseDouble(count)));
      double coverage =
          bench.column("runs.csv", "coverage").stream()
              .mapToDouble(Double::parseDouble)
              .average()
              .orElseThrow();
      bench.report(
          "greedy to ±2% under " + Values.word(criterion),
          String.format(
              Locale.ROOT,
              "%,.0f ± %,.0f probes, coverage %.1f%%",
              probes.getMean(),
              2.02 * probes.getStandardDeviation() / Math.sqrt((double) probes.getN()),
              100 * coverage));
    }
  }
}
