package opal.scenario.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.LiveState;
import opal.scenario.live.StopSignal;
import opal.scenario.live.fping.FpingSource;
import opal.scenario.live.fping.LiveScenario;
import opal.scenario.live.fping.Preflight;
import opal.scenario.live.fping.PreflightResult;
import opal.scenario.live.serve.ServedSource;
import opal.scenario.output.files.AlarmsFile;
import opal.scenario.output.files.CsvFiles;
import opal.scenario.output.files.MetricsFile;
import opal.scenario.output.files.ResultFolder;
import opal.scenario.output.files.ResultNames;
import opal.scenario.output.files.RunLog;
import opal.scenario.output.files.SummaryFile;
import opal.scenario.output.report.ReplayReport;
import opal.scenario.output.table.ReplayTables;
import opal.scenario.output.text.LiveText;
import opal.scenario.output.text.ReplayText;
import opal.scenario.output.text.TextTable;
import opal.scenario.output.text.Warnings;
import opal.sim.Time;
import opal.text.JsonObject;
import opal.text.Names;

/**
 * One {@code opal probe} or {@code opal serve}: its checks, its run, and where its results go.
 *
 * @param out as for a {@link Job}
 */
public record LiveJob(
    Terminal terminal, String command, Optional<Path> out, ResultFolder.Earlier earlier) {
  /**
   * Checks, probes and writes the results. Returns whether the run ended as it should.
   *
   * @param keepGoing whether to start although a sender or a target fails its check
   */
  public boolean run(LiveScenario scenario, boolean keepGoing, StopSignal stop) throws IOException {
    var preflight = new Preflight(scenario, stop);
    // A folder that is there may be refused, which should come before any packet. A new one is
    // made only after the checks, so that a refusal leaves nothing behind.
    Optional<PreflightResult> first =
        out.filter(Files::exists).isPresent()
            ? Optional.empty()
            : Optional.of(check(preflight, scenario, keepGoing, stop));
    if (stop.raised()) {
      return stoppedEarly();
    }
    try (ResultFolder folder = ResultFolder.open(out, earlier, scenario.name() + " live")) {
      // A watch that is restarted during an outage must go on.
      PreflightResult checks =
          first.orElseGet(
              () -> check(preflight, scenario, keepGoing || folder.resumesLive(), stop));
      if (stop.raised()) {
        return stoppedEarly();
      }
      LiveText.warnings(checks).forEach(terminal::add);
      folder.claim(ResultNames.PROBE.stream().map(Path::of), Optional.of(scenario.resolved()));
      int told = terminal.notices().size();
      try (var log = new RunLog(folder, command, terminal.notices())) {
        log.info(LiveText.work(scenario));
        LiveResult result;
        var alarms = new AlarmsFile(scenario, folder.path());
        LiveDisplay.StateFiles files =
            state -> {
              alarms.save(state);
              MetricsFile.write(scenario.setup(), scenario.targets(), state, folder.path());
            };
        try (var display = new LiveDisplay(scenario.setup(), terminal, log, folder, files)) {
          display.info(LiveText.checked(checks));
          result =
              FpingSource.run(
                  preflight,
                  checks,
                  folder.resumesLive() ? alarms.open() : List.of(),
                  folder.resumesLive() ? alarms.limited() : List.of(),
                  folder.path().resolve(ResultNames.LIVE_TRACE),
                  display,
                  terminal);
        } catch (CancellationException e) {
          return stoppedEarly();
        }
        LiveText.warnings(scenario, result).forEach(terminal::add);
        if (result.findings().isPresent()) {
          String heading = LiveText.heading(scenario, result.state());
          JsonObject summary = summary(scenario, checks, result);
          terminal.print(write(scenario.setup(), result, "probe", summary, heading, folder));
        }
        terminal.notices().stream().skip(told).forEach(log::warn);
        log.info(
            "ended ("
                + Values.word(result.ending())
                + ") after "
                + LiveText.heading(scenario, result.state()));
        return conclude(result, log);
      }
    }
  }

  /**
   * Serves a caller that plays the network, and writes the results, even if the caller throws. All
   * that it prints goes to stderr, since stdout may carry the protocol.
   *
   * @return the findings, unless no outcome was reported
   */
  public Optional<Findings> serve(LiveSetup setup, StopSignal stop, Consumer<ServedSource> caller)
      throws IOException {
    try (ResultFolder folder = ResultFolder.open(out, earlier, setup.name() + " served")) {
      folder.claim(ResultNames.PROBE.stream().map(Path::of), Optional.of(setup.resolved()));
      int told = terminal.notices().size();
      try (var log = new RunLog(folder, command, terminal.notices())) {
        LiveResult result;
        LiveDisplay.StateFiles files =
            state -> MetricsFile.write(setup, List.of(), state, folder.path());
        try (var display = new LiveDisplay(setup, terminal, log, folder, files)) {
          Optional<Path> trace = Optional.of(folder.path().resolve(ResultNames.LIVE_TRACE));
          result = ServedSource.run(setup, trace, stop, display, terminal, caller);
        }
        LiveText.unmet(setup, result, "").forEach(terminal::add);
        if (result.findings().isPresent()) {
          JsonObject summary = summary(setup, result).put("unreported", result.state().discarded());
          String heading = LiveText.heading(setup, result.findings().get());
          write(setup, result, "serve", summary, heading, folder)
              .forEach(line -> terminal.err().println(TextTable.printable(line)));
        } else {
          terminal.add("no outcome was reported, so there are no estimates");
        }
        terminal.notices().stream().skip(told).forEach(log::warn);
        log.info("ended (" + Values.word(result.ending()) + ")");
        rethrowFailure(result, log);
        return result.findings();
      }
    }
  }

  private PreflightResult check(
      Preflight preflight, LiveScenario scenario, boolean keepGoing, StopSignal stop) {
    terminal.err().println(TextTable.printable("checking " + LiveText.work(scenario)));
    PreflightResult checks = preflight.run(keepGoing);
    if (!checks.passed() && !keepGoing && !stop.raised()) {
      throw new InputException(
          Names.some(LiveText.failures(checks), 10)
              + "; see to that, or add --keep-going to probe all the same");
    }
    return checks;
  }

  private boolean stoppedEarly() {
    terminal.error("stopped before the first round, so there are no new results");
    return false;
  }

  /** Writes the files of a replay, and returns what to print. */
  private List<String> write(
      LiveSetup scenario,
      LiveResult result,
      String kind,
      JsonObject summary,
      String heading,
      ResultFolder folder)
      throws IOException {
    Findings findings = result.findings().orElseThrow();
    var replay = new ReplayResult(findings, Optional.empty(), findings.nextProbes(), Map.of());
    Warnings.of(findings).forEach(terminal::add);
    // These were shown as they arose, but qualify the answer, so they stand beside it too.
    result.state().limited().forEach(target -> terminal.add(LiveText.limited(target)));
    CsvFiles.write(folder.path(), ReplayTables.all(replay));
    SummaryFile.write(replay, kind, summary, folder.path());
    ReplayReport.write(replay, scenario.name(), heading, terminal.notices(), folder.path());
    return Stream.concat(
            ReplayText.lines(replay, heading).stream(),
            Stream.of("", "Results are in " + folder.path()))
        .toList();
  }

  private static JsonObject summary(LiveSetup setup, LiveResult result) {
    return new JsonObject()
        .put("scheduler", setup.scheduler().label())
        .put("ending", Values.word(result.ending()))
        .put("time_s", Time.seconds((double) result.state().elapsed()));
  }

  private static JsonObject summary(
      LiveScenario scenario, PreflightResult checks, LiveResult result) {
    LiveState state = result.state();
    return summary(scenario.setup(), result)
        .put("timeout_s", Time.seconds((double) checks.timeout()))
        .put("discarded", state.discarded())
        .put(
            "senders",
            state.senders().stream()
                .map(sender ->
                    new JsonObject()
                        .put("node", sender.name())
                        .put("up", sender.up())
                        .put("failures", sender.failures()))
                .toList())
        .put("limited_targets", state.limited())
        .put(
            "wrong_routes",
            checks.routes().different().keySet().stream().map(Route::toString).toList());
  }

  private static void rethrowFailure(LiveResult result, RunLog log) {
    if (result.failure().isPresent()) {
      log.warn(String.valueOf(result.failure().get().getMessage()));
      throw result.failure().get();
    }
  }

  private boolean conclude(LiveResult result, RunLog log) {
    rethrowFailure(result, log);
    if (result.ending() == LiveResult.Ending.NO_SENDERS) {
      terminal.error(
          "broken senders have left nothing to probe; when they work, add --resume to go on");
      return false;
    }
    if (result.findings().isEmpty()) {
      terminal.error("no round was finished, so there are no estimates");
    }
    return result.findings().isPresent();
  }
}
