package opal.scenario.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.Names;
import opal.scenario.config.Setting;
import opal.scenario.config.YamlWriter;

/** The folder that a command writes. Earlier results in it are never replaced unasked. */
public final class ResultFolder {
  private static final List<String> FILES =
      List.of(
          "runs.csv",
          "convergence.csv",
          "estimates.csv",
          "allocation.csv",
          "summary.json",
          "scenario.yaml",
          "run.log",
          "report.html",
          "traces");

  private final Path path;

  private ResultFolder(Path path) {
    this.path = path;
  }

  /** Makes a new folder under {@code results}, named for the work and numbered. */
  public static ResultFolder fresh(String name) {
    Path parent = Path.of("results");
    String stem =
        name.replaceAll("[^\\p{L}\\p{N}]+", "-")
            .replaceAll("^-|-$", "")
            .replaceAll("(?<=.{40}).+", "");
    try {
      Files.createDirectories(parent);
      for (int number = 1; ; number++) {
        Path path = parent.resolve((stem.isEmpty() ? "run" : stem) + "-" + number);
        if (!Files.exists(path) && path.toFile().mkdir()) {
          return new ResultFolder(path);
        }
        if (!Files.exists(path)) {
          return new ResultFolder(Files.createDirectory(path));
        }
      }
    } catch (IOException e) {
      throw InputException.of(parent, "cannot write results here", e);
    }
  }

  /** Takes the given folder, making it if need be, or throws {@link InputException}. */
  public static ResultFolder at(Path path, boolean overwrite) {
    try {
      Files.createDirectories(path);
      Files.delete(Files.createTempFile(path, "probe", null));
      List<String> earlier =
          FILES.stream().filter(name -> Files.exists(path.resolve(name))).toList();
      if (!earlier.isEmpty() && !Files.exists(path.resolve("run.log"))) {
        throw new InputException(
            path.toString(),
            "the folder holds "
                + Names.some(earlier, 3)
                + ", which results would replace; choose another --out");
      }
      if (!earlier.isEmpty() && !overwrite) {
        throw new InputException(
            path.toString(),
            "the folder holds earlier results; choose another --out, or add --overwrite");
      }
      for (String name : earlier) {
        delete(path.resolve(name));
      }
      return new ResultFolder(path);
    } catch (IOException e) {
      throw InputException.of(path, "cannot write results here", e);
    }
  }

  private static void delete(Path file) throws IOException {
    try (Stream<Path> tree = Files.walk(file)) {
      for (Path each : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(each);
      }
    }
  }

  public Path path() {
    return path;
  }

  /** The folder for traces, which may not exist yet. */
  public Path traces() {
    return path.resolve("traces");
  }

  /** Writes {@code scenario.yaml}. */
  public void writeScenario(Setting resolved) throws IOException {
    Files.writeString(path.resolve("scenario.yaml"), YamlWriter.write(resolved));
  }

  ResultTable table(String name, List<String> columns) throws IOException {
    return new ResultTable(path.resolve(name), columns);
  }

  /** Writes {@code summary.json}. */
  void writeSummary(String command, Json fields) throws IOException {
    Files.writeString(
        path.resolve("summary.json"),
        new Json().put("format_version", 1).put("command", command).putAll(fields).toString());
  }
}
