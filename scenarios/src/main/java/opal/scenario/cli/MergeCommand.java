package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import opal.scenario.campaign.Campaign;
import opal.scenario.campaign.Merge;
import opal.scenario.campaign.Shard;
import opal.scenario.spec.Extensions;
import opal.scenario.spec.ScenarioSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code opal merge}. */
@Command(
    name = "merge",
    description = "Join the shards of a campaign into its results.",
    footer = {"", "Example:", "  opal merge shard-1 shard-2 --out results/all"})
final class MergeCommand implements Callable<Integer> {
  private final Main main;
  @Mixin private final Output output = new Output();
  @Mixin private final PluginOptions plugins = new PluginOptions();

  @Parameters(
      paramLabel = "DIR",
      arity = "1..*",
      description = "The folders that opal run --shard wrote. They are left as they are.")
  private List<Path> shards = new ArrayList<>();

  MergeCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    for (Path shard : shards) {
      output.refuseAsInput(shard);
    }
    ScenarioSource source =
        ScenarioSource.load(
            Merge.store(shards.get(0)).results().resolve("scenario.yaml").toString(),
            main.terminal);
    Campaign campaign =
        new Campaign(source, new Extensions(plugins.load(), List.of()), main.terminal)
            .check(main.terminal);
    output.job(main, false).run(campaign, Shard.WHOLE, new Merge(campaign, shards));
    return 0;
  }
}
