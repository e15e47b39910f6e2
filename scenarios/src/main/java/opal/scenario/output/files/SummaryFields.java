package opal.scenario.output.files;

import java.util.ArrayList;
import java.util.List;
import opal.agent.fault.Faults;
import opal.agent.fault.Suspect;
import opal.agent.model.ObservationModel;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.experiment.Instance;
import opal.scenario.output.table.FaultTables;
import opal.text.JsonObject;

/** The fields of {@code summary.json} that several commands have. */
final class SummaryFields {
  private SummaryFields() {}

  static JsonObject network(ObservationModel model, Topology topology, ProbeSet probes) {
    return new JsonObject()
        .put("model", model.name())
        .put("nodes", topology.nodes().size())
        .put("links", topology.links().size())
        .put("directed", topology.directed())
        .put("distinct_probes", probes.size());
  }

  /** A scenario's name, and its network. */
  static JsonObject scenario(Instance first) {
    return new JsonObject()
        .put("name", first.scenario().name())
        .putAll(network(first.scenario().agent().model(), first.topology(), first.probes()));
  }

  static List<JsonObject> links(Topology topology, List<Integer> links) {
    return links.stream()
        .map(topology.links()::get)
        .map(link -> new JsonObject().put("source", link.source()).put("target", link.target()))
        .toList();
  }

  static List<List<JsonObject>> groups(Topology topology, List<List<Integer>> groups) {
    return groups.stream().map(group -> links(topology, group)).toList();
  }

  static JsonObject faults(Topology topology, Faults faults) {
    List<JsonObject> suspects = new ArrayList<>();
    for (Suspect suspect : faults.suspects()) {
      JsonObject json =
          new JsonObject()
              .put("group", suspects.size() + 1)
              .put("probability", FaultTables.rounded(suspect.probability()))
              .put("links", links(topology, suspect.links()));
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
