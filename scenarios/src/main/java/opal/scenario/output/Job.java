package opal.scenario.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import opal.agent.node.Convergence;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignExecutor;
import opal.scenario.experiment.CampaignListener;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.FolderStore;
import opal.scenario.experiment.PlanResult;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.Run;
import opal.scenario.experiment.RunFailure;
import opal.scenario.experiment.RunsFailedException;
import opal.scenario.experiment.Shard;
import opal.scenario.output.files.CsvFiles;
import opal.scenario.output.files.ResultFolder;
import opal.scenario.output.files.ResultNames;
import opal.scenario.output.files.RunLog;
import opal.scenario.output.files.SummaryFile;
import opal.scenario.output.report.PlanReport;
import opal.scenario.output.report.ReplayReport;
import opal.scenario.output.report.RunReport;
import opal.scenario.output.table.AllocationTable;
import opal.scenario.output.table.CampaignTables;
import opal.scenario.output.table.ReplayTables;
import opal.scenario.output.table.RunTables;
import opal.scenario.output.text.PlanText;
import opal.scenario.output.text.ReplayText;
import opal.scenario.output.text.RunText;
import opal.scenario.output.text.Warnings;
import opal.text.JsonObject;
import opal.text.Numbers;

/**
 * One command: where it prints, and where its results go.
 *
 * @param out without a folder, results go to a new one under {@code results}
 */
public record Job(
    Terminal terminal, String command, Optional<Path> out, ResultFolder.Earlier earlier) {
  @FunctionalInterface
  private interface Work {
    /** Writes the files and returns what to print. */
    List<String> perform(RunLog log) throws IOException;
  }

  /**
   * Simulates what is missing of a checked campaign, and returns the folder of results. A shard
   * only saves its runs.
   */
  public Path run(Campaign campaign, Shard shard, CampaignExecutor executor) throws IOException {
    try (ResultFolder folder = ResultFolder.open(out, earlier, campaign.name())) {
      var store = new FolderStore(folder.path());
      boolean resumes = folder.resumes();
      if (resumes) {
        store.check(campaign);
        Optional<List<String>> verdict = store.verdict();
        if (verdict.isPresent()) {
          folder.claim(Stream.empty(), Optional.empty());
          return logged(folder, log -> verdict.get());
        }
      }
      Supplier<LongStream> missing =
          () ->
              campaign
                  .numbers()
                  .filter(number ->
                      shard.holds(number) && !(resumes && store.load(number).isPresent()));
      boolean savesScenario =
          !resumes || !Files.exists(folder.path().resolve(ResultNames.SCENARIO));
      List<String> names = new ArrayList<>(shard.count() == 1 ? ResultNames.RUN : List.of());
      if (savesScenario) {
        names.add(ResultNames.SCENARIO);
      }
      folder.claim(
          Stream.concat(
              names.stream().map(Path::of),
              missing.get().mapToObj(campaign::files).flatMap(List::stream)),
          Optional.of(campaign.resolved()));
      store.begin(campaign);
      if (savesScenario) {
        folder.writeScenario(campaign.resolved());
      }
      List<RunsFailedException> failed = new ArrayList<>();
      logged(
          folder,
          log -> {
            try (var progress =
                new ProgressDisplay(terminal.err(), missing.get().count(), folder.path())) {
              executor.execute(campaign, missing.get(), store, new Listener(progress, log));
            }
            return shard.count() > 1
                ? endShard(campaign, shard, store, failed::add)
                : summarise(campaign, store, folder, failed::add);
          });
      if (!failed.isEmpty()) {
        throw failed.get(0);
      }
      return folder.path();
    }
  }

  private record Listener(ProgressDisplay progress, RunLog log) implements CampaignListener {
    @Override
    public void advance(long units) {
      progress.advance(units);
    }

    @Override
    public void converge(Run run, Convergence state) {
      log.converge(run, state);
    }
  }

  private static List<String> endShard(
      Campaign campaign, Shard shard, FolderStore store, Consumer<RunsFailedException> failed) {
    List<RunFailure> failures =
        campaign
            .numbers()
            .filter(shard::holds)
            .mapToObj(
                number -> store.failure(number).filter(failure -> store.load(number).isEmpty()))
            .flatMap(Optional::stream)
            .toList();
    if (!failures.isEmpty()) {
      failed.accept(new RunsFailedException(failures.size(), List.of(failures.get(0).cause())));
    }
    return List.of(
        "Shard "
            + shard.index()
            + " of "
            + shard.count()
            + " has ended. When all have, give their folders to opal merge.");
  }

  private List<String> summarise(
      Campaign campaign,
      FolderStore store,
      ResultFolder folder,
      Consumer<RunsFailedException> failed)
      throws IOException {
    Files.deleteIfExists(folder.path().resolve("failures.csv"));
    CampaignSummary summaries;
    try (var files = new CsvFiles(folder.path())) {
      summaries = new CampaignSummary(campaign, store, new RunTables(campaign, files::append));
      new CampaignTables(summaries).all().forEach(files::append);
    }
    SummaryFile.write(summaries, folder.path());
    RunReport.write(summaries, folder.path());
    Warnings.of(summaries).forEach(terminal::add);
    List<String> lines = RunText.lines(summaries);
    if (summaries.failures() == 0) {
      store.complete(lines);
    } else {
      failed.accept(new RunsFailedException(summaries.failures(), summaries.causes()));
    }
    return lines;
  }

  /** Writes a plan, and returns the folder. */
  public Path plan(PlanResult result) throws IOException {
    Warnings.of(result).forEach(terminal::add);
    try (ResultFolder folder =
        ResultFolder.open(out, earlier, result.instance().scenario().name() + " plan")) {
      folder.claim(ResultNames.PLAN.stream().map(Path::of), Optional.of(result.resolved()));
      return logged(
          folder,
          log -> {
            folder.writeScenario(result.resolved());
            CsvFiles.write(folder.path(), List.of(new AllocationTable(result).all()));
            SummaryFile.write(result, folder.path());
            PlanReport.write(result, folder.path());
            return PlanText.lines(result);
          });
    }
  }

  /** Writes the results of a replay, and returns the folder. */
  public Path replay(ReplayResult result) throws IOException {
    Warnings.of(result.findings()).forEach(terminal::add);
    try (ResultFolder folder = ResultFolder.open(out, earlier, "replay")) {
      folder.claim(ResultNames.REPLAY.stream().map(Path::of), Optional.empty());
      return logged(
          folder,
          log -> {
            String heading = ReplayText.heading(result.findings());
            CsvFiles.write(folder.path(), ReplayTables.all(result));
            SummaryFile.write(result, "replay", new JsonObject(), folder.path());
            ReplayReport.write(result, "replay", heading, terminal.notices(), folder.path());
            return ReplayText.lines(result, heading);
          });
    }
  }

  private Path logged(ResultFolder folder, Work work) throws IOException {
    int told = terminal.notices().size();
    try (var log = new RunLog(folder, command, terminal.notices())) {
      long start = System.nanoTime();
      List<String> lines = work.perform(log);
      terminal.notices().stream().skip(told).forEach(log::warn);
      log.info("done in " + Numbers.duration((System.nanoTime() - start) / 1e9) + " of wall time");
      terminal.print(lines);
      terminal.print(List.of("", "Results are in " + folder.path()));
      return folder.path();
    }
  }
}
