package opal.scenario.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import opal.agent.model.Steadiness;
import opal.scenario.campaign.Campaign;
import opal.scenario.campaign.Slot;
import opal.scenario.campaign.Standings;
import opal.scenario.run.Checkpoint;
import opal.scenario.run.RunResult;

/**
 * Streams the tables that have a row per run: {@code runs.csv}, and where needed {@code
 * changes.csv} and {@code failures.csv}.
 */
final class RunRows implements Standings.Visitor, Closeable {
  private final Campaign campaign;
  private final ResultFolder folder;
  private final Map<String, ResultTable> tables = new LinkedHashMap<>();

  RunRows(Campaign campaign, ResultFolder folder) throws IOException {
    this.campaign = campaign;
    this.folder = folder;
    Files.deleteIfExists(folder.path().resolve("failures.csv"));
    runs();
  }

  private ResultTable table(String name, String... columns) {
    return tables.computeIfAbsent(
        name,
        key -> {
          try {
            return folder.table(
                name,
                campaign.sweep().keys(),
                "scheduler",
                "instance",
                "replication",
                List.of(columns));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private ResultTable runs() {
    return table(
        "runs.csv",
        "probes",
        "time_s",
        "mse",
        "criterion",
        "optimum",
        "regret",
        "late",
        "too_narrow_by");
  }

  private List<Object> key(Slot slot) {
    return Stream.concat(
            campaign.sweep().points().get(slot.point()).values().stream(),
            Stream.<Object>of(campaign.scheduler(slot), slot.instance(), slot.replication()))
        .toList();
  }

  @Override
  public void finished(Slot slot, RunResult run) {
    Checkpoint end = run.end();
    runs()
        .row(
            key(slot),
            end.probes(),
            end.seconds(),
            end.mse(),
            end.criterion(),
            end.optimum(),
            end.regret(),
            run.late(),
            run.misfit().map(Steadiness.Misfit::factor).orElse(Double.NaN));
    for (int change = 0; change < run.reactions().size(); change++) {
      RunResult.Reaction reaction = run.reactions().get(change);
      table("changes.csv", "time_s", "link", "before", "after", "noticed_after_s")
          .row(
              key(slot),
              reaction.seconds(),
              campaign.firsts().get(slot.point()).scenario().changes().get(change).linkName(),
              reaction.before(),
              reaction.after(),
              reaction.noticedAfter());
    }
  }

  @Override
  public void failed(Slot slot, String cause) {
    table("failures.csv", "cause").row(key(slot), cause);
  }

  @Override
  public void close() throws IOException {
    for (ResultTable table : tables.values()) {
      table.close();
    }
  }
}
