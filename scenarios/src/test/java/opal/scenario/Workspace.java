package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.scenario.cli.Main;
import opal.scenario.experiment.LocalExecutor;
import opal.scenario.output.Terminal;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** A folder in which a test writes files, runs the command line and reads what it wrote. */
final class Workspace {
  static final Path ROOT = Path.of(System.getProperty("opal.root"));
  static final Path EXAMPLES = ROOT.resolve("examples");
  static final Path SHARED = ROOT.resolveSibling("shared");

  /** What a command printed and wrote. */
  record Outcome(int status, String out, String err, Path results) {
    Outcome succeeded() {
      assertThat(status).as(err).isZero();
      return this;
    }

    void refused(String... parts) {
      assertThat(status).as(err).isEqualTo(2);
      assertThat(err).contains(parts).doesNotContain("\tat ");
      assertThat(Files.exists(results)).isFalse();
    }

    String text(String name) {
      return read(results.resolve(name));
    }

    List<Map<String, String>> table(String name) {
      return rows(results.resolve(name));
    }

    double mean(String scheduler, String column) {
      return Arrays.stream(values(scheduler, column)).average().orElseThrow();
    }

    /** A column of {@code runs.csv}, for each of a scheduler's runs. */
    double[] values(String scheduler, String column) {
      return runs(scheduler).mapToDouble(row -> number(row, column)).toArray();
    }

    /** Each run's squared error over an efficient estimator's, which is criterion over probes. */
    double[] overTheBound(String scheduler) {
      return runs(scheduler)
          .mapToDouble(row -> number(row, "mse") * number(row, "probes") / number(row, "criterion"))
          .toArray();
    }

    private Stream<Map<String, String>> runs(String scheduler) {
      return table("runs.csv").stream().filter(row -> row.get("scheduler").equals(scheduler));
    }

    Object summary(String... path) {
      return json(results.resolve("summary.json"), path);
    }
  }

  private final Path folder;
  private int commands;

  Workspace(Path folder) {
    this.folder = folder;
  }

  String write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command into a new folder. An argument {@code a.b=c} stands for {@code --set a.b=c}. */
  Outcome opal(String command, Object... arguments) {
    Path results = folder.resolve("out" + commands++);
    List<String> line = new ArrayList<>(List.of(command, "--out", results.toString()));
    for (Object argument : arguments) {
      if (List.of("run", "plan").contains(command)
          && argument.toString().matches("(?s)[a-z][\\w.>-]*=.*")) {
        line.add("--set");
      }
      line.add(argument.toString());
    }
    return execute(results, line.toArray(String[]::new));
  }

  static Outcome execute(Path results, String... line) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Main.execute(
            new Terminal(new PrintWriter(out, true), new PrintWriter(err, true)),
            LocalExecutor::new,
            line);
    return new Outcome(status, out.toString(), err.toString(), results);
  }

  /**
   * The folder of a fixed case: a copy, or for Roofnet the shared one, without which the test is
   * skipped.
   */
  static Path caseFolder(String name) {
    return name.equals("roofnet")
        ? shared("cases/roofnet")
        : ROOT.resolve("scenarios/src/test/resources/cases").resolve(name);
  }

  static Path shared(String name) {
    assumeTrue(Files.exists(SHARED.resolve(name)), "needs the shared files");
    return SHARED.resolve(name);
  }

  /** A scenario file for a case and one of its probe lists. */
  String scenario(String name, String probes) {
    return write(
        "case.yaml",
        "network: {file: '"
            + caseFolder(name).resolve("links.csv")
            + "'}\ntrace: none\n"
            + (probes.isEmpty()
                ? ""
                : "probes: {file: '" + caseFolder(name).resolve(probes + ".csv") + "'}\n"));
  }

  /** Asserts that two commands wrote the same tables, byte for byte. */
  static void assertSameTables(Outcome one, Outcome other) {
    for (String name : List.of("runs.csv", "convergence.csv", "estimates.csv", "drops.csv")) {
      assertThat(one.text(name)).isEqualTo(other.text(name));
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Map<String, String>> rows(Path file) {
    return CsvReader.builder().ofNamedCsvRecord(read(file)).stream()
        .map(row -> row.getFieldsAsMap())
        .toList();
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  static double number(Object value) {
    return Double.parseDouble(value.toString());
  }

  /** A column by link, whichever way round the link is written. */
  static Map<Set<String>, Double> byLink(List<Map<String, String>> rows, String column) {
    return rows.stream()
        .collect(
            Collectors.toMap(
                row -> Set.of(row.get("source"), row.get("target")), row -> number(row, column)));
  }

  static Object json(Path file, String... path) {
    Object value = new Load(LoadSettings.builder().build()).loadFromString(read(file));
    for (String key : path) {
      value = ((Map<?, ?>) value).get(key);
    }
    return value;
  }
}
