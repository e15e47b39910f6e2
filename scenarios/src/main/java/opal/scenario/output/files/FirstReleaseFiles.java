package opal.scenario.output.files;

import de.siegmar.fastcsv.reader.NamedCsvRecordHandler;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlReader;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.experiment.FolderStore;
import opal.text.JsonReader;
import opal.text.Units;
import opal.text.decode.Cells;

/** Works out which files the first release wrote into a folder, as it kept no {@link Manifest}. */
final class FirstReleaseFiles {
  private static final Pattern TRACE =
      Pattern.compile("traces/(point-\\d+/)?([^/]+)-(\\d{1,9})-(\\d{1,9})\\.(csv\\.gz|tr|pcap)");

  private static final List<String> REPLAY =
      List.of(
          "estimates.csv",
          "convergence.csv",
          "windows.csv",
          "what-if.csv",
          "summary.json",
          "report.html");

  private FirstReleaseFiles() {}

  /**
   * The names that the folder's command would have written. Each file's content is still to be
   * checked.
   */
  static List<String> names(Path folder) throws IOException {
    Path log = folder.resolve(ResultNames.LOG);
    List<String> names = new ArrayList<>(List.of(ResultNames.LOG));
    var store = new FolderStore(folder);
    if (!store.begun()
        && !(Files.isRegularFile(log) && Files.size(log) > 0 && ResultNames.looksWritten(log))) {
      return List.of();
    }
    switch (store.begun() ? "run" : command(folder)) {
      case "plan" -> names.addAll(ResultNames.PLAN);
      case "replay" -> names.addAll(REPLAY);
      case "run" -> {
        names.add(ResultNames.SCENARIO);
        names.addAll(ResultNames.RUN);
        names.addAll(traces(folder));
      }
      default -> {}
    }
    // Only a campaign that was cut short can have left a file empty.
    boolean cutShort = store.begun() && store.verdict().isEmpty();
    return names.stream()
        .filter(name ->
            cutShort || (folder.resolve(name).toFile().length() > 0 && !editedLater(folder, name)))
        .toList();
  }

  /**
   * The log is written last, so a table that is well newer has been edited. Copying a folder takes
   * time, hence the margin.
   */
  private static boolean editedLater(Path folder, String name) {
    long logged = folder.resolve(ResultNames.LOG).toFile().lastModified();
    return logged > 0
        && !name.startsWith("traces/")
        && folder.resolve(name).toFile().lastModified() > logged + Duration.ofMinutes(5).toMillis();
  }

  private static String command(Path folder) throws IOException {
    Path summary = folder.resolve("summary.json");
    try {
      return Files.isRegularFile(summary) && ResultNames.looksWritten(summary)
          ? JsonReader.parseOwn(Files.readString(summary)).text("command")
          : "";
    } catch (InputException cutOff) {
      return "";
    }
  }

  /** The traces and captures that the saved scenario asks for. */
  private static List<String> traces(Path folder) throws IOException {
    if (!Files.isDirectory(folder.resolve("traces"))) {
      return List.of();
    }
    Optional<Setting> scenario = scenario(folder);
    if (scenario.isEmpty()) {
      return firstRuns(folder);
    }
    Set<String> labels = new HashSet<>();
    values(scenario.get(), "schedulers").forEach(scheduler -> labels.add(label(scheduler)));
    try (Stream<Path> files =
        Files.walk(folder.resolve("traces"), 2, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .map(file -> Manifest.name(folder.relativize(file)))
          .filter(name -> isAskedFor(scenario.get(), labels, TRACE.matcher(name)))
          .toList();
    }
  }

  private static boolean isAskedFor(Setting scenario, Set<String> labels, Matcher name) {
    if (!name.matches()
        || !labels.contains(name.group(2))
        || (name.group(1) != null) != Overrides.get(scenario, "sweep").isPresent()) {
      return false;
    }
    long instance = Long.parseLong(name.group(3));
    long replication = Long.parseLong(name.group(4));
    if (!name.group(5).equals("csv.gz")) {
      return instance == 0
          && replication == 0
          && words(scenario, "capture").contains(name.group(5).equals("tr") ? "ascii" : "pcap");
    }
    List<String> tracing = words(scenario, "trace");
    long traced =
        tracing.contains("all")
            ? most(scenario, "replications")
            : tracing.contains("first") ? 1 : 0;
    return instance < most(scenario, "instances") && replication < traced;
  }

  /** A scheduler's label, or else its name. */
  private static String label(Setting scheduler) {
    if (scheduler instanceof Setting.Keys keys && keys.entries().size() == 1) {
      Map.Entry<String, Setting> entry = keys.entries().entrySet().iterator().next();
      return Overrides.get(entry.getValue(), "label").map(YamlWriter::line).orElse(entry.getKey());
    }
    return YamlWriter.line(scheduler);
  }

  /** Every value that a top-level key takes, at any point of a sweep, with lists flattened. */
  private static List<Setting> values(Setting scenario, String key) {
    return Stream.of(key, "sweep." + key)
        .flatMap(path -> Overrides.get(scenario, path).stream())
        .flatMap(FirstReleaseFiles::flattened)
        .toList();
  }

  private static Stream<Setting> flattened(Setting setting) {
    return setting instanceof Setting.Items list
        ? list.items().stream().flatMap(FirstReleaseFiles::flattened)
        : Stream.of(setting);
  }

  private static List<String> words(Setting scenario, String key) {
    return values(scenario, key).stream()
        .flatMap(
            value -> Stream.of(YamlWriter.line(value).toLowerCase(Locale.ROOT).split(" *, *", -1)))
        .toList();
  }

  private static long most(Setting scenario, String key) {
    return values(scenario, key).stream()
        .mapToLong(value -> Units.count(YamlWriter.line(value)))
        .max()
        .orElse(1);
  }

  /** The saved scenario, even if the user has added comments to it. */
  private static Optional<Setting> scenario(Path folder) {
    try {
      return Optional.of(YamlReader.read(folder.resolve(ResultNames.SCENARIO), notice -> {}))
          .filter(settings -> Overrides.get(settings, "trace").isPresent());
    } catch (InputException missingOrNotYaml) {
      return Optional.empty();
    }
  }

  /**
   * Without the scenario, the traces of the first replications in {@code runs.csv}, which are the
   * default.
   */
  private static List<String> firstRuns(Path folder) throws IOException {
    Path runs = folder.resolve("runs.csv");
    if (!Files.isRegularFile(runs) || !ResultNames.looksWritten(runs)) {
      return List.of();
    }
    var byName = NamedCsvRecordHandler.builder().allowDuplicateHeaderFields(true).build();
    try (var rows = Cells.parser(',').build(byName, runs)) {
      return rows.stream()
          .filter(row -> row.findField("replication").equals(Optional.of("0")))
          .map(row ->
              "traces/" + row.getField("scheduler") + "-" + row.getField("instance") + "-0.csv.gz")
          .filter(name -> TRACE.matcher(name).matches())
          .toList();
    }
  }
}
