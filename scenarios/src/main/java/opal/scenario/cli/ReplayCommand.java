package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import opal.agent.model.Estimator;
import opal.agent.model.ObservationModel;
import opal.net.format.Listing;
import opal.net.input.InputException;
import opal.scenario.config.Values;
import opal.scenario.replay.Replay;
import opal.scenario.replay.ReplayOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code opal replay}. */
@Command(
    name = "replay",
    description = "Estimate each link from recorded probes.",
    footer = {"", "Example:", "  opal replay results/mesh-1/traces/opal-0-0.csv.gz"})
final class ReplayCommand implements Callable<Integer> {
  private final Main main;
  @Mixin private final Output output = new Output();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Traces or counts tables, plain or gzipped.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--network",
      paramLabel = "FILE",
      description = "The topology. Needed only where a file gives no routes.")
  private @Nullable Path network;

  @Option(names = "--estimator", paramLabel = "NAME", description = "mle (default) or log-linear.")
  private String estimator = "mle";

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "What to estimate (default: loss, or bit-flip for qubits).")
  private @Nullable String model;

  @Option(names = "--directed", description = "Estimate a link's two directions separately.")
  private boolean directed;

  ReplayCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    var options =
        new ReplayOptions(
            InputException.within(
                "--model", () -> Optional.ofNullable(model).map(ObservationModel::named)),
            InputException.within(
                "--estimator", () -> Values.oneOf(Estimator.class).apply(estimator)),
            Optional.ofNullable(network).map(file -> Listing.read(file, main.terminal)),
            directed);
    for (Path file : files) {
      output.refuseAsInput(file);
    }
    output.job(main, false).replay(new Replay(files, options, main.terminal));
    return 0;
  }
}
