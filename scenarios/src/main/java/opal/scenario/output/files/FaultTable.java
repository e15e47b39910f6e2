package opal.scenario.output.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.SchedulerSummary;
import opal.text.JsonObject;

/** The rows of {@code faults.csv}, and the suspects in {@code summary.json}. */
final class FaultTable {
  static final List<String> COLUMNS =
      List.of("source", "target", "probability", "group", "switch", "loss_if_faulty", "settled");

  private FaultTable() {}

  /** Writes each scheduler's first run, where the scenario seeks faults. */
  static void write(CampaignSummary summaries, ResultFolder folder) throws IOException {
    Campaign campaign = summaries.campaign();
    if (campaign.firsts().stream().noneMatch(first -> first.scenario().seeksFaults())) {
      return;
    }
    try (ResultTable table =
        folder.table("faults.csv", campaign.sweep().keys(), "scheduler", COLUMNS)) {
      for (int point = 0; point < summaries.points(); point++) {
        Topology topology = campaign.firsts().get(point).topology();
        for (SchedulerSummary summary : summaries.at(point)) {
          List<String> key = new ArrayList<>(campaign.sweep().points().get(point).values());
          key.add(summary.scheduler());
          summary.firstFaults().ifPresent(faults -> rows(table, key, topology, faults));
        }
      }
    }
  }

  /**
   * Writes a row for every link, after the same first cells. Groups are numbered from 1, in the
   * order of the suspects.
   */
  static void rows(ResultTable table, List<String> key, Topology topology, Faults faults) {
    Map<Integer, Integer> groups = new HashMap<>();
    for (int group = 0; group < faults.suspects().size(); group++) {
      for (int link : faults.suspects().get(group).links()) {
        groups.put(link, group);
      }
    }
    for (int index = 0; index < faults.links().size(); index++) {
      Link link = topology.links().get(index);
      LinkFault fault = faults.links().get(index);
      Integer group = groups.get(index);
      boolean known = !Double.isNaN(fault.probability());
      table.row(
          key,
          link.source(),
          link.target(),
          rounded(fault.probability()),
          group == null ? "" : group + 1,
          group == null ? "" : faults.suspects().get(group).node().orElse(""),
          group == null ? Double.NaN : fault.lossIfFaulty(),
          known ? (fault.settled() ? "1" : "0") : "");
    }
  }

  /** Sampling leaves further digits without meaning. */
  private static double rounded(double probability) {
    return Math.rint(probability * 1e4) / 1e4;
  }

  static JsonObject summary(Topology topology, Faults faults) {
    List<JsonObject> suspects = new ArrayList<>();
    for (Suspect suspect : faults.suspects()) {
      JsonObject json =
          new JsonObject()
              .put("group", suspects.size() + 1)
              .put("probability", rounded(suspect.probability()))
              .put("links", LinkColumns.groups(topology, List.of(suspect.links())).get(0));
      suspect.node().ifPresent(node -> json.put("switch", node));
      suspect.separator().ifPresent(route -> json.put("tell_apart", route.toString()));
      suspects.add(json);
    }
    return new JsonObject()
        .put("faulty_above", faults.threshold())
        .put("named", faults.named().size())
        .put("in_doubt", faults.unsettled().size())
        .put("widespread", faults.widespread())
        .put("converged", faults.converged())
        .put("burst_factor", faults.burstFactor())
        .put("suspects", suspects);
  }
}
