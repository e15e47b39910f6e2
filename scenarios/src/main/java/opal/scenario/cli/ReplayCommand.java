package opal.scenario.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import opal.agent.analysis.Accuracy;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.analysis.WhatIf;
import opal.agent.model.Clocks;
import opal.net.input.InputException;
import opal.net.io.RoofnetChoice;
import opal.net.io.TopologyFile;
import opal.net.io.TopologyReader;
import opal.scenario.config.AgentReader;
import opal.scenario.config.Providers;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.SchedulerReader;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.output.files.ResultNames;
import opal.scenario.plugin.Plugin;
import opal.text.Units;
import opal.trace.log.RecordFile;
import opal.trace.log.RecordFiles;
import opal.trace.table.NodesTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code opal replay}. */
@Command(
    name = "replay",
    description = "Estimate each link from recorded probes.",
    footer = {
      "",
      "Examples:",
      "  opal replay results/mesh-1/traces/opal-0-0.csv.gz",
      "  opal replay mtr-report.txt",
      "  opal replay a=a.txt b=b.txt --network links.csv --nodes nodes.csv"
    })
final class ReplayCommand implements Callable<Integer> {
  private final Main main;

  @Parameters(
      paramLabel = "[NODE=]FILE",
      arity = "1..*",
      description =
          "Traces, counts tables, packet captures, or logs of ping, fping, mtr, traceroute, RIPE"
              + " Atlas or FlowMonitor; plain or gzipped. A folder stands for the files in it, and"
              + " - for standard input. NODE= names a log's sender or a capture's host.")
  private List<String> files = new ArrayList<>();

  @Mixin private final OutputOptions output = new OutputOptions();

  @Option(
      names = "--network",
      paramLabel = "FILE",
      description = "The topology, whose shortest routes are taken where a file gives none.")
  private @Nullable Path network;

  @Option(
      names = "--keep-parallel",
      description = "Take parallel links in --network and --truth as the members of a bundle.")
  private boolean keepParallel;

  @Option(names = "--nodes", paramLabel = "FILE", description = "A table node,address.")
  private @Nullable Path nodes;

  @Option(names = "--estimator", paramLabel = "NAME", description = "mle (default) or log-linear.")
  private String estimator = "mle";

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "What to estimate (default: loss, or what a trace of qubits says).")
  private @Nullable String model;

  @Option(
      names = "--clocks",
      paramLabel = "STATE",
      description =
          "synchronised (default), or unknown: latency then allows for the offset and drift of each"
              + " monitor's clock.")
  private String clocks = "synchronised";

  @Option(
      names = "--round-trip",
      description = "Take each row of a counts table there and back, as pings go.")
  private boolean roundTrip;

  @Option(names = "--directed", description = "Estimate a link's two directions separately.")
  private boolean directed;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "A topology with the true values, to measure the error against.")
  private @Nullable Path truth;

  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      description = "For Roofnet's summaries, the experiment to take (default: 1Mbps).")
  private String bitrate = "1Mbps";

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description = "For those, the delivery that a link must exceed (default: 0.5).")
  private String threshold = "0.5";

  @Mixin private final FaultOptions faults = new FaultOptions();

  @Mixin private final TimingOptions timing = new TimingOptions();

  @Option(
      names = "--what-if",
      paramLabel = "SCHEDULERS",
      description =
          "Run these on the recorded outcomes and say how many probes each needs: uniform,greedy or"
              + " [opal: {batch: 10}].")
  private @Nullable String whatIf;

  @Option(
      names = "--precision",
      paramLabel = "P",
      description = "The what-if's target (default: twice the recording's widest half-interval).")
  private @Nullable String precision;

  @Mixin private final PluginOptions plugins = new PluginOptions();

  ReplayCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() {
    List<Plugin> loaded = plugins.load();
    return Plugin.watch(
        loaded,
        () -> {
          try {
            return replay(loaded);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private int replay(List<Plugin> loaded) throws IOException {
    List<RecordFile> sources = ReplayInputs.files(files, main.notices);
    for (Path table : Stream.of(network, truth).filter(Objects::nonNull).toList()) {
      if (isResult(table)) {
        output.refuseAsInput(table);
      }
    }
    for (RecordFile source : sources) {
      output.refuseAsInput(source.file());
    }
    List<SchedulerConfig> schedulers = schedulers(loaded);
    Optional<TopologyFile> known = topologyFile(truth);
    Findings findings = analyser(loaded).analyse(RecordFiles.of(sources));
    // The steps in latency are sought on a second core. A failure shows when they are asked for
    // again.
    findings
        .latency()
        .ifPresent(latency ->
            Thread.ofPlatform()
                .daemon()
                .uncaughtExceptionHandler((_, _) -> {})
                .start(latency::check));
    faults.check(findings);
    Optional<Accuracy> accuracy =
        known.map(file ->
            InputException.within(
                "--truth", () -> findings.against(file.topology(findings.topology().directed()))));
    output
        .job(main, false)
        .replay(
            new ReplayResult(
                findings, accuracy, findings.nextProbes(), whatIfs(findings, schedulers)));
    return 0;
  }

  /** Whether --overwrite would remove a file of this name. */
  private static boolean isResult(Path file) throws IOException {
    Path real = Files.isRegularFile(file) ? file.toRealPath() : file;
    String name = String.valueOf(real.getFileName());
    return ResultNames.REPLAY.contains(name) || ResultNames.RUN.contains(name);
  }

  private Analyser analyser(List<Plugin> loaded) {
    Analyser analyser = new Analyser().onNotice(main.notices).directed(directed);
    analyser.clocks(
        InputException.within("--clocks", () -> Values.oneOf(Clocks.class).apply(clocks)));
    Optional.ofNullable(model)
        .ifPresent(name ->
            analyser.model(InputException.within("--model", () -> Providers.model(name, loaded))));
    analyser.estimator(
        InputException.within("--estimator", () -> Providers.estimator(estimator, loaded)));
    topologyFile(network).ifPresent(analyser::network);
    if (nodes != null) {
      analyser.addresses(NodesTable.read(nodes, main.notices));
    }
    if (roundTrip) {
      analyser.roundTrips();
    }
    timing.applyTo(analyser);
    faults.applyTo(analyser, network != null);
    return whatIf == null ? analyser : analyser.keepOutcomes();
  }

  private Map<String, WhatIf.Outcome> whatIfs(Findings findings, List<SchedulerConfig> schedulers) {
    Map<String, WhatIf.Outcome> outcomes = new LinkedHashMap<>();
    if (!schedulers.isEmpty()) {
      WhatIf recording = InputException.within("--what-if", findings::whatIf);
      double target =
          Optional.ofNullable(precision)
              .map(text ->
                  InputException.within(
                      "--precision", () -> AgentReader.precision(findings.model(), text)))
              .orElseGet(recording::usualTarget);
      for (SchedulerConfig each : schedulers) {
        each.factory()
            .with(
                now -> recording.optimalShares(),
                scheduler -> outcomes.put(each.label(), recording.run(scheduler, target)));
      }
    }
    return outcomes;
  }

  private Optional<TopologyFile> topologyFile(@Nullable Path file) {
    var choice =
        new RoofnetChoice(
            InputException.within("--bitrate", () -> RoofnetChoice.parseBitrate(bitrate)),
            InputException.within("--threshold", () -> Units.fraction(threshold)));
    return Optional.ofNullable(file)
        .map(path -> TopologyReader.load(path, choice, main.notices))
        .map(listed -> keepParallel ? listed.keepParallel() : listed);
  }

  private List<SchedulerConfig> schedulers(List<Plugin> loaded) {
    if (whatIf == null) {
      if (precision != null) {
        throw new InputException("--precision serves --what-if, which is not given");
      }
      if (!loaded.isEmpty()
          && loaded.stream()
              .map(Plugin::name)
              .noneMatch(
                  name -> name.equalsIgnoreCase(estimator) || name.equalsIgnoreCase(model))) {
        throw new InputException(
            "--plugin serves --model, --estimator or --what-if, and none of them names it");
      }
      return List.of();
    }
    Origin origin = Origin.of("--what-if", true);
    var root =
        new Section(
            "", Setting.Keys.none(origin).with("schedulers", Overrides.value(whatIf, origin)));
    List<SchedulerConfig> schedulers = SchedulerReader.read(root, loaded);
    root.finish();
    return schedulers;
  }
}
