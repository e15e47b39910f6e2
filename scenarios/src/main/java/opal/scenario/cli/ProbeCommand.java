package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Values;
import opal.scenario.live.fping.AddressBook;
import opal.scenario.live.fping.CommandPrefix;
import opal.scenario.live.fping.LiveScenario;
import opal.scenario.live.fping.SendLimits;
import opal.scenario.output.LiveJob;
import opal.scenario.output.text.LiveText;
import opal.sim.Time;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code opal probe}. */
@Command(
    name = "probe",
    description = "Probe a real network with fping, and estimate each link.",
    footer = {
      "",
      "Examples:",
      "  opal probe office.yaml --nodes nodes.csv --via 'ssh {node}' --dry-run",
      "  opal probe office.yaml --nodes nodes.csv --via 'ssh {node}' --out watch \\",
      "    --set agent.budget=none --set agent.memory=5min"
    })
final class ProbeCommand implements Callable<Integer> {
  private final Main main;
  @Mixin private final ScenarioArguments scenario = new ScenarioArguments();

  @Option(
      names = "--nodes",
      required = true,
      paramLabel = "FILE",
      description = "A table node,address. No packet goes to any other address.")
  private Path nodes = Path.of("");

  @Option(
      names = "--via",
      paramLabel = "COMMAND",
      description =
          "The prefix that runs fping on a sender, with {node} or {address} for it: 'ssh {node}'."
              + " Without it, this host is the only sender.")
  private @Nullable String via;

  @Mixin private final OutputOptions output = new OutputOptions();

  @Option(names = "--resume", description = "Go on from the trace in the --out folder.")
  private boolean resume;

  @Option(
      names = "--dry-run",
      description = "Print the commands and the packet rate, and run nothing.")
  private boolean dryRun;

  @Option(
      names = "--keep-going",
      description = "Start even if a sender is broken or a target does not answer.")
  private boolean keepGoing;

  @Option(
      names = "--max-rate",
      paramLabel = "N",
      description =
          "The ceiling on packets a second, from all senders together (default: ${DEFAULT-VALUE}).")
  private String ceiling = Long.toString(SendLimits.USUAL.ceiling());

  @Option(
      names = "--round",
      paramLabel = "TIME",
      description = "The longest that a round sends for (default: ${DEFAULT-VALUE}).")
  private String round = Time.format(SendLimits.USUAL.round());

  ProbeCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    LiveJob job = output.liveJob(main, resume);
    var limits =
        new SendLimits(
            InputException.within("--max-rate", () -> Values.positive(ceiling)),
            InputException.within("--round", () -> Values.duration(round)));
    var live =
        new LiveScenario(
            scenario.source(main.notices),
            scenario.extensions(),
            AddressBook.read(nodes, main.notices),
            via == null ? CommandPrefix.HERE : CommandPrefix.parse(via),
            limits,
            main.notices);
    if (dryRun) {
      main.terminal.print(LiveText.dryRun(live));
      return 0;
    }
    try (var interruption = new Interruption()) {
      return interruption.finish(job.run(live, keepGoing, interruption.signal()) ? 0 : 1);
    }
  }
}
