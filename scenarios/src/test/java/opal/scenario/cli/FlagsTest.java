package opal.scenario.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only the commands name flags, as a Java program that calls the library has none to give. */
class FlagsTest {
  private static final Path ROOT = Path.of(System.getProperty("opal.root"));

  /** The source, but for the commands and what they print. */
  private static final List<String> LIBRARY =
      List.of(
          "netmodel/src/main/java",
          "traces/src/main/java",
          "opal-agent/src/main/java",
          "scenarios/src/main/java/opal/scenario/config",
          "scenarios/src/main/java/opal/scenario/experiment",
          "scenarios/src/main/java/opal/scenario/live",
          "scenarios/src/main/java/opal/scenario/output/files",
          "scenarios/src/main/java/opal/scenario/plugin",
          "scenarios/src/main/java/opal/scenario/script");

  /** The first names other tools' flags. In the rest, only a command reaches such a message. */
  private static final Set<String> EXEMPT =
      Set.of("RefusedTool.java", "Overrides.java", "ShardMerger.java", "FolderStore.java");

  private static final Pattern STRING = Pattern.compile("\"((?:[^\"\\\\\\n]|\\\\.)*+)\"");

  private final Set<String> flags =
      Main.grammar().getSubcommands().values().stream()
          .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream())
          .collect(Collectors.toSet());

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String folder : LIBRARY) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
        files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
      }
    }
    return sources;
  }

  private static Stream<String> found(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1));
  }

  @Test
  void noStringOfTheLibraryNamesAFlag() throws IOException {
    Pattern flag = Pattern.compile("(--[a-z][a-z-]+)");
    for (Path file : sources()) {
      if (!EXEMPT.contains(file.getFileName().toString())) {
        assertThat(found(STRING, Files.readString(file)).flatMap(text -> found(flag, text)))
            .as(file.toString())
            .doesNotContainAnyElementsOf(flags);
      }
    }
  }

  /** A command leaves out the options that it lacks, so a misspelt one would go unnoticed. */
  @Test
  void everyOptionThatAnErrorPointsToExists() throws IOException {
    Pattern call = Pattern.compile("\\.see\\(([^()]*)");
    List<String> options = new ArrayList<>();
    for (Path file : sources()) {
      found(call, Files.readString(file))
          .flatMap(arguments -> found(STRING, arguments))
          .forEach(option -> options.add("--" + option.split(" ", 2)[0]));
    }
    assertThat(options).contains("--network").isSubsetOf(flags);
  }
}
