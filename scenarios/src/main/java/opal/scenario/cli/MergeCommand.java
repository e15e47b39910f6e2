package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Shard;
import opal.scenario.experiment.ShardMerger;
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
  @Mixin private final OutputOptions output = new OutputOptions();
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
            ShardMerger.requireShard(shards.get(0)).resolve("scenario.yaml").toString(),
            main.notices);
    Campaign campaign =
        Campaign.checked(source, new Extensions(plugins.load(), List.of()), main.notices);
    output.job(main, false).run(campaign, Shard.WHOLE, new ShardMerger(campaign, shards));
    return 0;
  }
}
