package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import opal.scenario.results.Numbers;
import opal.scenario.results.ResultFolder;
import opal.scenario.results.RunLog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where results go, and the steps that every command takes to write them. */
final class Output {
  /** Writes a command's files and returns what to print. */
  @FunctionalInterface
  interface Work {
    List<String> into(ResultFolder folder) throws IOException;
  }

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: a new one under results/).")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
  private boolean overwrite;

  void write(Main main, String name, Work work) throws IOException {
    ResultFolder folder = out == null ? ResultFolder.fresh(name) : ResultFolder.at(out, overwrite);
    int told = main.terminal.notices().size();
    try (var log = new RunLog(folder, main.command, main.terminal.notices())) {
      long start = System.nanoTime();
      List<String> lines = work.into(folder);
      main.terminal.notices().stream().skip(told).forEach(log::warn);
      String took = Numbers.duration((System.nanoTime() - start) / 1e9);
      log.info("done in " + took + " of wall time");
      main.terminal.print(lines);
      main.terminal.print(List.of("", "Results are in " + folder.path()));
    }
  }
}
