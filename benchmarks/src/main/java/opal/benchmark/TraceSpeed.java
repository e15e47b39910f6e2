package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writing and replaying a trace of ten million probes, beside gzip, mawk and zcat. */
final class TraceSpeed {
  /** Sums a trace by route, into a table of counts. */
  private static final String SUMS =
      "NR > 1 { sent[$3]++; received[$3] += $6 }"
          + " END { print \"route,sent,received\";"
          + " for (route in sent) print route \",\" sent[route] \",\" received[route] }";

  private TraceSpeed() {}

  static void measure(Bench bench) throws IOException {
    Bench.Timing run =
        () -> bench.opal("", "run", "benchmarks/jobs/star.yaml", "agent.budget=1e7", "trace=first");
    run.run();
    Path packed =
        Files.move(bench.results().resolve("traces/uniform-0-0.csv.gz"), bench.file("t.csv.gz"));
    Path text = bench.file("t.csv");
    Path repacked = bench.file("repacked.gz");
    Path sums = bench.file("sums.csv");
    bench.shell("zcat " + quoted(packed) + " > " + quoted(text));

    double[] writing =
        bench.medians(
            List.of(
                run, () -> bench.shell("gzip -1 < " + quoted(text) + " > " + quoted(repacked))));
    report(bench, "the star, 10 million probes with their trace", writing, "gzip -1", 0.8);
    bench.report(
        "the size of that trace",
        String.format(
            Locale.ROOT,
            "%.0f MB, gzip -1 %.0f MB, as text %.0f MB",
            Files.size(packed) / 1e6,
            Files.size(repacked) / 1e6,
            Files.size(text) / 1e6));

    double[] reading =
        bench.medians(
            List.of(
                () -> bench.opal("", "replay", text),
                () ->
                    bench.shell("mawk -F, '" + SUMS + "' " + quoted(text) + " > " + quoted(sums))));
    report(bench, "replay of that trace as text", reading, "mawk summing it by route", 1);
    Map<String, String> fromText = losses(bench);

    double[] unpacking =
        bench.medians(
            List.of(
                () -> bench.opal("", "replay", packed),
                () -> bench.shell("zcat " + quoted(packed) + " > /dev/null")));
    report(bench, "replay of that trace gzipped", unpacking, "zcat", 1.3);
    checkSums(bench, sums, fromText, losses(bench));
    for (Path large : List.of(packed, text, repacked)) {
      Files.delete(large);
    }
  }

  /**
   * The routes are a basis, so each one's loss follows from the links' losses. One packet more or
   * less in any sum would move some link by about 1e-6.
   */
  private static void checkSums(
      Bench bench, Path sums, Map<String, String> fromText, Map<String, String> fromPacked)
      throws IOException {
    boolean all = bench.opal("", "replay", sums).lines().get(0).startsWith("10,000,000 probes");
    Map<String, String> fromSums = losses(bench);
    double gap =
        fromText.entrySet().stream()
            .mapToDouble(link ->
                Math.abs(
                    Double.parseDouble(link.getValue())
                        - Double.parseDouble(fromSums.getOrDefault(link.getKey(), "NaN"))))
            .max()
            .orElseThrow();
    bench.report(
        "the links' losses from that trace, and from mawk's sums",
        String.format(Locale.ROOT, "differ by at most %.1g", gap),
        "under 1e-8",
        all && gap < 1e-8 && fromPacked.equals(fromText));
  }

  /** The last replay's estimates, by the two ends of each link in alphabetical order. */
  private static Map<String, String> losses(Bench bench) throws IOException {
    List<String> sources = bench.column("estimates.csv", "source");
    List<String> targets = bench.column("estimates.csv", "target");
    List<String> losses = bench.column("estimates.csv", "loss");
    return IntStream.range(0, losses.size())
        .boxed()
        .collect(Collectors.toMap(i -> ends(sources.get(i), targets.get(i)), losses::get));
  }

  private static String ends(String one, String other) {
    return one.compareTo(other) < 0 ? one + " " + other : other + " " + one;
  }

  private static void report(Bench bench, String work, double[] seconds, String tool, double most) {
    bench.report(
        work,
        String.format(
            Locale.ROOT,
            "%.2f s, %s %.2f s: %.2fx the time",
            seconds[0],
            tool,
            seconds[1],
            seconds[0] / seconds[1]),
        "at most " + most + "x",
        seconds[0] <= most * seconds[1]);
  }

  private static String quoted(Path file) {
    return "'" + file.toString().replace("'", "'\\''") + "'";
  }
}
