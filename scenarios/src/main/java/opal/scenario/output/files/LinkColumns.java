package opal.scenario.output.files;

import java.util.List;
import java.util.stream.Stream;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.route.ProbeSet;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Values;
import opal.text.JsonObject;

/** The cells and fields by which every command describes links. */
final class LinkColumns {
  private LinkColumns() {}

  static List<String> header(ObservationModel model) {
    return List.of("source", "target", model.quantity(), "low", "high", "status");
  }

  static List<String> headerWithTruth(ObservationModel model) {
    return Stream.concat(header(model).stream(), Stream.of("true_" + model.quantity())).toList();
  }

  static List<Object> cells(Link link, LinkEstimate estimate) {
    return Stream.concat(Stream.of(link.source(), link.target()), cells(estimate).stream())
        .toList();
  }

  static List<Object> cells(LinkEstimate estimate) {
    return List.of(
        estimate.value(), estimate.low(), estimate.high(), Values.word(estimate.status()));
  }

  static List<List<JsonObject>> groups(Topology topology, List<List<Integer>> groups) {
    return groups.stream()
        .map(
            group ->
                group.stream()
                    .map(topology.links()::get)
                    .map(
                        link ->
                            new JsonObject()
                                .put("source", link.source())
                                .put("target", link.target()))
                    .toList())
        .toList();
  }

  static JsonObject network(ObservationModel model, Topology topology, ProbeSet probes) {
    return new JsonObject()
        .put("model", model.name())
        .put("nodes", topology.nodes().size())
        .put("links", topology.links().size())
        .put("directed", topology.directed())
        .put("distinct_probes", probes.size());
  }
}
