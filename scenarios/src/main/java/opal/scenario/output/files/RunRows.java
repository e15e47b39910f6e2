package opal.scenario.output.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import opal.agent.model.ObservationModel;
import opal.agent.model.Steadiness;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Checkpoint;
import opal.scenario.experiment.RunFailure;
import opal.scenario.experiment.RunIndex;
import opal.scenario.experiment.RunResult;

/**
 * Streams the tables that have a row per run: {@code runs.csv}, and where needed {@code
 * run-estimates.csv}, {@code changes.csv} and {@code failures.csv}.
 */
final class RunRows implements CampaignSummary.Visitor, Closeable {
  private final Campaign campaign;
  private final ResultFolder folder;
  private final boolean reroutes;
  private final List<String> metrics;
  private final List<String> estimateColumns;
  private final List<String> faultColumns;
  private final Map<String, ResultTable> tables = new LinkedHashMap<>();

  RunRows(Campaign campaign, ResultFolder folder) throws IOException {
    this.campaign = campaign;
    this.folder = folder;
    reroutes =
        campaign.firsts().stream()
            .anyMatch(first -> first.scenario().network().reroute().isPresent());
    metrics = campaign.metrics();
    ObservationModel model = campaign.firsts().get(0).scenario().agent().model();
    estimateColumns = LinkColumns.headerWithTruth(model);
    faultColumns =
        campaign.firsts().stream().anyMatch(first -> first.scenario().seeksFaults())
            ? List.of("faults", "named", "found", "in_doubt")
            : List.of();
    Files.deleteIfExists(folder.path().resolve("failures.csv"));
    runs();
  }

  private ResultTable table(String name, String... columns) {
    return table(name, List.of(columns));
  }

  private ResultTable table(String name, List<String> columns) {
    return tables.computeIfAbsent(
        name,
        key -> {
          try {
            return folder.table(
                name, campaign.sweep().keys(), "scheduler", "instance", "replication", columns);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private ResultTable runs() {
    List<String> columns =
        new ArrayList<>(
            List.of(
                "probes",
                "time_s",
                "mse",
                "criterion",
                "optimum",
                "regret",
                "late",
                "too_narrow_by",
                "coverage"));
    columns.addAll(faultColumns);
    columns.addAll(reroutes ? List.of("rerouted", "set_aside") : List.of());
    columns.addAll(metrics);
    return table("runs.csv", columns);
  }

  private List<Object> key(RunIndex index) {
    return Stream.concat(
            campaign.sweep().points().get(index.point()).values().stream(),
            Stream.<Object>of(campaign.scheduler(index), index.instance(), index.replication()))
        .toList();
  }

  @Override
  public void finished(RunIndex index, RunResult run) {
    Checkpoint end = run.end();
    RunResult.Rerouted rerouted = run.rerouted().orElse(RunResult.Rerouted.NONE);
    runs()
        .row(
            key(index),
            end.probes(),
            end.seconds(),
            end.mse(),
            end.criterion(),
            end.optimum(),
            end.regret(),
            run.late(),
            run.dependence().map(Steadiness.Misfit::factor).orElse(Double.NaN),
            run.coverage(),
            run.faults()
                .<List<?>>map(
                    score -> List.of(score.faults(), score.named(), score.found(), score.inDoubt()))
                .orElse(Collections.nCopies(faultColumns.size(), "")),
            reroutes ? List.of(rerouted.probes(), rerouted.setAside()) : List.of(),
            metrics.stream().map(end::metric).toList());
    for (RunResult.Estimate link : run.estimates()) {
      table("run-estimates.csv", estimateColumns)
          .row(
              key(index),
              link.source(),
              link.target(),
              LinkColumns.cells(link.estimate()),
              link.truth());
    }
    for (int change = 0; change < run.reactions().size(); change++) {
      RunResult.Reaction reaction = run.reactions().get(change);
      table("changes.csv", "time_s", "link", "before", "after", "noticed_after_s")
          .row(
              key(index),
              reaction.seconds(),
              campaign
                  .firsts()
                  .get(index.point())
                  .scenario()
                  .changes()
                  .get(change)
                  .link()
                  .toString(),
              reaction.before(),
              reaction.after(),
              reaction.noticedAfter());
    }
  }

  @Override
  public void failed(RunIndex index, RunFailure failure) {
    table("failures.csv", "cause")
        .row(key(index), (failure.started() ? "" : "not started, as ") + failure.cause());
  }

  @Override
  public void close() throws IOException {
    for (ResultTable table : tables.values()) {
      table.close();
    }
  }
}
