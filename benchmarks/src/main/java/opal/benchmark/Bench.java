package opal.benchmark;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import opal.scenario.experiment.Scratch;
import opal.scenario.output.Terminal;

/**
 * What every benchmark needs: a scratch folder, timed processes, and a line of output per figure.
 */
final class Bench {
  /** What a process printed, and its wall time from start to exit. */
  record Timed(double seconds, List<String> lines) {}

  /** One run of a process. */
  interface Timing {
    Timed run() throws IOException;
  }

  /** A script that starts opal, with the environment that it needs. */
  record Launcher(String script, Map<String, String> environment) {}

  static final Launcher CHECKOUT = new Launcher("./opal", Map.of());

  /** How many runs a median is taken over. */
  static final int REPEATS = 5;

  private final Path built;
  private final Path scratch;
  private final PrintWriter out = Terminal.standard().out();
  private int misses;

  Bench(Path built) throws IOException {
    this.built = built;
    scratch = built.resolve("scratch");
    Scratch.delete(scratch);
    Files.createDirectories(scratch);
  }

  Path file(String name) {
    return scratch.resolve(name);
  }

  /** The folder of the last {@link #opal} command. */
  Path results() {
    return file("results");
  }

  /**
   * Runs the launcher, as a user does. An argument {@code a.b=c} stands for {@code --set a.b=c}.
   */
  Timed opal(String javaOptions, Object... arguments) throws IOException {
    return opal(CHECKOUT, javaOptions, arguments);
  }

  Timed opal(Launcher launcher, String javaOptions, Object... arguments) throws IOException {
    Scratch.delete(results());
    List<String> command = new ArrayList<>(List.of(launcher.script));
    Stream.of(arguments)
        .map(Object::toString)
        .forEach(argument ->
            command.addAll(
                argument.matches("[a-z.]+=.*") ? List.of("--set", argument) : List.of(argument)));
    command.addAll(List.of("--out", results().toString()));
    Map<String, String> environment = new HashMap<>(launcher.environment);
    environment.put("JAVA_OPTS", javaOptions);
    return time(environment, command);
  }

  /** Unpacks the product as it is handed out, and returns its launcher, which has not yet run. */
  Launcher unpackArchive() throws IOException {
    Path home = Files.createDirectory(file("unpacked"));
    shell("tar xzf scenarios/target/benchmarks/opal-*.tar.gz --strip-components=1 -C " + home);
    return new Launcher(
        home.resolve("bin/opal").toString(), Map.of("OPAL_CACHE", file("cache").toString()));
  }

  Path ns3Program(String name) {
    return built.resolve(name);
  }

  /** How many processes wanted a processor in the last minute, on average. */
  static double load() {
    return ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
  }

  /** Runs one of the ns-3 programs. */
  Timed ns3(String program, Object... arguments) throws IOException {
    // The JVM is given huge pages, so ns-3 is too.
    return time(
        Map.of("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"),
        Stream.concat(Stream.of(ns3Program(program)), Stream.of(arguments))
            .map(Object::toString)
            .toList());
  }

  /** Runs a class in a JVM of its own, so that the JIT sees only that work. */
  Timed java(Class<?> main, Object... arguments) throws IOException {
    return time(
        Map.of(),
        Stream.concat(
                Stream.of(
                    "java",
                    "-XX:+UseParallelGC",
                    "-XX:+UseTransparentHugePages",
                    "-cp",
                    System.getProperty("java.class.path"),
                    main.getName()),
                Stream.of(arguments))
            .map(Object::toString)
            .toList());
  }

  /** Runs a line of shell. */
  Timed shell(String command) throws IOException {
    return time(Map.of(), List.of("sh", "-c", command));
  }

  /** The median seconds of {@link #REPEATS} runs. */
  double median(Timing timing) throws IOException {
    return medians(List.of(timing))[0];
  }

  /** The median seconds of each process. They take turns, so that a slow spell falls on all. */
  double[] medians(List<Timing> timings) throws IOException {
    double[][] seconds = new double[timings.size()][REPEATS];
    for (int round = 0; round < REPEATS; round++) {
      for (int i = 0; i < seconds.length; i++) {
        seconds[i][round] = timings.get(i).run().seconds();
      }
    }
    return Arrays.stream(seconds)
        .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[REPEATS / 2])
        .toArray();
  }

  private Timed time(Map<String, String> environment, List<String> command) throws IOException {
    var builder =
        new ProcessBuilder(command)
            .redirectOutput(file("stdout").toFile())
            .redirectError(file("stderr").toFile());
    builder.environment().putAll(environment);

    long start = System.nanoTime();
    if (builder.start().onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed: " + Files.readString(file("stderr")));
    }
    return new Timed((System.nanoTime() - start) / 1e9, Files.readAllLines(file("stdout")));
  }

  /** A column of one of the last command's tables. */
  List<String> column(String table, String name) throws IOException {
    try (var rows = CsvReader.builder().ofNamedCsvRecord(results().resolve(table))) {
      return rows.stream().map(row -> row.getField(name)).toList();
    }
  }

  /** Prints a figure that has a target. */
  void report(String work, String figure, String target, boolean met) {
    misses += met ? 0 : 1;
    report(work, figure + "; target " + target + (met ? ": met" : ": MISSED"));
  }

  void report(String work, String figure) {
    out.println(work + ": " + figure);
  }

  int misses() {
    return misses;
  }

  /** A file that is read in place from beside the checkout, if it is there. */
  Optional<Path> shared(String work, String name) {
    Path file = Path.of("../shared", name);
    if (!Files.exists(file)) {
      report(work, "skipped, as it needs " + file);
    }
    return Optional.of(file).filter(Files::exists);
  }
}
