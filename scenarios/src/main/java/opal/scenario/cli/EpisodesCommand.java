package opal.scenario.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import opal.scenario.episode.EpisodeServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code opal episodes}, which only the Python package starts. */
@Command(
    name = "episodes",
    hidden = true,
    description = "Simulate episodes for the Python package opal_gym, in its binary protocol.")
final class EpisodesCommand implements Callable<Integer> {
  private final Main main;

  @Mixin private final ScenarioArguments scenario = new ScenarioArguments();

  @Option(
      names = "--observe",
      paramLabel = "QUESTION",
      description = "Add the answer to a scheduler's question to each observation.")
  private List<String> questions = new ArrayList<>();

  EpisodesCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() {
    // The end of stdin is not enough, as the parent's forks may hold it open.
    ProcessHandle.current().parent().ifPresent(EpisodesCommand::endWith);
    try (var stdout = new ReservedOutput()) {
      new EpisodeServer(
              scenario.source(main.notices),
              scenario.extensions(),
              questions,
              main.notices,
              System.in,
              stdout.stream())
          .serve();
    }
    return 0;
  }

  private static void endWith(ProcessHandle parent) {
    var _ = parent.onExit().thenRun(() -> Runtime.getRuntime().halt(0));
  }
}
