package opal.scenario.cli;

import java.nio.file.Path;
import opal.net.input.TextFile;
import opal.scenario.output.text.FileFacts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code opal inspect}. */
@Command(name = "inspect", description = "Say what a topology or a log of probes holds.")
final class InspectCommand implements Runnable {
  private final Main main;

  @Parameters(
      paramLabel = "FILE",
      description =
          "Any file that run or replay reads, other than a scenario; - for standard input.")
  private Path path = Path.of("");

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  InspectCommand(Main main) {
    this.main = main;
  }

  @Override
  public void run() {
    Path input = path.toString().equals(StandardInput.NAME) ? StandardInput.path() : path;
    try (TextFile file = TextFile.open(input, main.notices)) {
      FileFacts facts = FileFacts.of(file, main.notices);
      main.terminal.print(json ? facts.json() : facts.table());
    }
  }
}
