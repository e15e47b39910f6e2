package opal.scenario.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.serve.Protocol;
import opal.scenario.live.serve.ServedSource;
import opal.scenario.output.LiveJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code opal serve}. */
@Command(
    name = "serve",
    description = "Be the agent for another program that plays the network, such as ns-3.",
    footer = {
      "",
      "It reads one JSON request a line from stdin, and answers each on stdout:",
      "  {\"type\": \"hello\"}",
      "  {\"type\": \"next\", \"now_ns\": 0, \"count\": 10}",
      "  {\"type\": \"outcomes\", \"outcomes\":",
      "    [{\"seq\": 0, \"sent_ns\": 0, \"received_ns\": [2000]}]}",
      "  {\"type\": \"finish\"}"
    })
final class ServeCommand implements Callable<Integer> {
  private final Main main;

  @Mixin private final ScenarioArguments scenario = new ScenarioArguments();
  @Mixin private final OutputOptions output = new OutputOptions();

  ServeCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    try (var _ = new ReservedOutput()) {
      LiveJob job = output.liveJob(main, false);
      LiveSetup setup =
          ServedSource.read(scenario.source(main.notices), scenario.extensions(), main.notices);
      try (var interruption = new Interruption()) {
        var protocol = new Protocol(System.in, main.terminal.out(), interruption.signal());
        try {
          job.serve(setup, interruption.signal(), protocol::serve);
        } catch (IOException | RuntimeException e) {
          protocol.failed("the run has ended: " + e.getMessage());
          throw e;
        }
        protocol.finished();
        return interruption.finish(0);
      }
    }
  }
}
