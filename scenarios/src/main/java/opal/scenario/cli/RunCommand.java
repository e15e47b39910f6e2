package opal.scenario.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import opal.net.input.InputException;
import opal.scenario.campaign.Campaign;
import opal.scenario.campaign.Standing;
import opal.scenario.results.RunFiles;
import opal.scenario.text.RunText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code opal run}. */
@Command(
    name = "run",
    description = "Simulate a scenario and compare its schedulers.",
    footer = {
      "",
      "Examples:",
      "  opal run mesh",
      "  opal run mesh --set network.file=links.csv --set probes.file=probes.csv"
    })
final class RunCommand implements Callable<Integer> {
  private final Main main;
  @Mixin private final ScenarioArguments scenario = new ScenarioArguments();
  @Mixin private final Output output = new Output();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Runs at a time (default: one per core). Results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  RunCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    if (threads < 1 || threads > 4096) {
      throw new InputException("--threads", "it must be from 1 to 4096");
    }
    var campaign = new Campaign(scenario.load(main.terminal), main.terminal);
    output.write(
        main,
        campaign.first().scenario().name(),
        folder -> {
          List<Standing> standings;
          try (var progress = new ProgressDisplay(main.terminal.err, campaign.runs())) {
            standings = RunFiles.write(campaign, threads, progress, folder);
          }
          standings.forEach(standing -> standing.warnings().forEach(main.terminal::add));
          return RunText.lines(campaign.first(), standings);
        });
    return 0;
  }
}
