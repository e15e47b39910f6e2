package opal.scenario.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import opal.net.input.InputException;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignExecutor;
import opal.scenario.experiment.Shard;
import opal.scenario.output.Job;
import opal.scenario.output.text.RunText;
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
  @Mixin private final OutputOptions output = new OutputOptions();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Runs at a time (default: one per core). Results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--resume", description = "Run only what the --out folder still lacks.")
  private boolean resume;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Run the K-th of N parts, from 1, for opal merge to join.")
  private String shard = "1/1";

  @Option(
      names = "--dry-run",
      description = "Check the scenario and list the work, without doing it.")
  private boolean dryRun;

  RunCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    Shard part = InputException.within("--shard", () -> Shard.parse(shard));
    CampaignExecutor executor = main.executor.apply(threads);
    Job job = output.job(main, resume);
    Campaign campaign =
        Campaign.checked(scenario.source(main.notices), scenario.extensions(), main.notices);
    if (dryRun) {
      main.terminal.print(RunText.dryRun(campaign, part));
    } else {
      job.run(campaign, part, executor);
    }
    return 0;
  }
}
