package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import opal.net.input.InputException;
import opal.scenario.output.Job;
import opal.scenario.output.LiveJob;
import opal.scenario.output.files.ResultFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where results go. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: a new one under results/).")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
  private boolean overwrite;

  Job job(Main main, boolean resume) {
    return new Job(
        main.terminal,
        main.command,
        Optional.ofNullable(out),
        earlier(resume, ResultFolder.Earlier.RESUME));
  }

  LiveJob liveJob(Main main, boolean resume) {
    return new LiveJob(
        main.terminal,
        main.command,
        Optional.ofNullable(out),
        earlier(resume, ResultFolder.Earlier.RESUME_LIVE));
  }

  private ResultFolder.Earlier earlier(boolean resume, ResultFolder.Earlier resuming) {
    if (resume && (out == null || overwrite)) {
      throw new InputException(
          "--resume", "it needs --out with the folder to go on in, and excludes --overwrite");
    }
    return resume
        ? resuming
        : overwrite ? ResultFolder.Earlier.OVERWRITE : ResultFolder.Earlier.REFUSE;
  }

  /** Refuses to overwrite the folder in which an input lies. */
  void refuseAsInput(Path input) throws IOException {
    if (out != null
        && overwrite
        && Files.exists(out)
        && (Files.isRegularFile(input) || Files.isDirectory(input))
        && input.toRealPath().startsWith(out.toRealPath())) {
      throw new InputException(
          "--overwrite",
          "it would replace the results that hold " + input + "; choose another --out");
    }
  }
}
