package opal.scenario.output.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import opal.agent.analysis.Findings;
import opal.agent.analysis.WorstLinks;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.SharedValue;
import opal.agent.plan.MonitorAdvice;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.EstimateColumns;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.scenario.output.table.Table;
import opal.text.JsonObject;

/** The links of a network, for the report's map and its table of links. */
final class NetworkMap {
  /** Where more links than this are all worse than the rest, only the worst are marked. */
  private static final int MOST_MARKED = 8;

  /**
   * The value with the darkest colour, for the units in which some values are high on any network.
   */
  private static final Map<String, Double> SCALE_TOPS =
      Map.of("%", 1.0, "ms", 1000.0, "ms²", 100.0);

  private final JsonObject json;
  private final List<LinkEstimate> estimates;

  /**
   * The map of some results, with their suspects marked.
   *
   * @param truthTitle the heading of the true values, if there are any
   */
  static NetworkMap of(String caption, LinkResults links, ProbeSet probes, String truthTitle) {
    var map =
        new NetworkMap(
            caption, links.model(), links.topology(), probes, links.assessment().links());
    map.json.put("truthTitle", truthTitle).put("truth", links.truth());
    map.markStandouts(links.shared());
    links.faults().ifPresent(map::markFaults);
    return map;
  }

  NetworkMap(
      String caption,
      ObservationModel model,
      Topology topology,
      ProbeSet probes,
      List<LinkEstimate> estimates) {
    this.estimates = estimates;
    Set<String> monitors = MonitorAdvice.monitors(probes);
    String unit = model.valueUnit().symbol();
    json =
        new JsonObject()
            .put("caption", caption)
            .put("quantity", model.quantity())
            .put("unit", unit)
            .put("scaleTop", SCALE_TOPS.getOrDefault(unit, powerOfTenAbove(estimates)))
            .put("directed", topology.directed())
            .put("monitors", List.copyOf(monitors))
            .put("tiers", Tiers.of(topology, monitors))
            .put("links", links(model, topology).values().toList())
            .put("worstFirst", LinkResults.worstFirst(estimates))
            .put("truth", List.of())
            .put("suspects", List.of());
  }

  /**
   * The estimates, with the nodes that each link joins. The page's script formats and sorts them.
   */
  private Table<Integer> links(ObservationModel model, Topology topology) {
    return new Columns<Integer>()
        .csv("source", link -> topology.links().get(link).source())
        .csv("target", link -> topology.links().get(link).targetNode())
        .csv("member", link -> topology.links().get(link).member())
        .include(estimates::get, EstimateColumns.estimate(model))
        .over(IntStream.range(0, estimates.size()).boxed().toList());
  }

  private static double powerOfTenAbove(List<LinkEstimate> estimates) {
    double largest =
        estimates.stream()
            .mapToDouble(link -> link.isIdentified() ? link.value() : link.low())
            .filter(value -> value > 0 && Double.isFinite(value))
            .max()
            .orElse(1);
    return StrictMath.pow(10, Math.ceil(StrictMath.log10(largest)));
  }

  /** Marks the links that became slower, in place of any marked before. */
  NetworkMap markingSlowed(Findings latency) {
    List<Integer> links =
        latency.changes().stream()
            .flatMap(changes -> changes.all().stream())
            .filter(change -> change.shift() > 0)
            .sorted(Comparator.comparingDouble(change -> -change.shift()))
            .flatMap(change -> change.links().stream())
            .distinct()
            .toList();
    if (!links.isEmpty() && latency.model().measuresLatency()) {
      json.put("suspects", links).put("marked", MOST_MARKED);
    }
    return this;
  }

  /** Marks the links that the data show to be worse than the others. */
  private void markStandouts(List<SharedValue> shared) {
    List<Integer> links =
        WorstLinks.of(new Assessment(estimates, List.of()), shared).standouts().stream()
            .flatMap(suspect -> suspect.links().stream())
            .distinct()
            .toList();
    json.put("suspects", links).put("marked", MOST_MARKED);
  }

  /**
   * Gives each link its chance of being faulty. Where faults are few, they are the suspects, in
   * place of any marked before.
   */
  private void markFaults(Faults faults) {
    List<Suspect> suspects = faults.widespread() ? List.of() : faults.suspects();
    json.put(
        "faults",
        new JsonObject()
            .put("threshold", faults.threshold())
            .put("widespread", faults.widespread())
            .put("unsettled", faults.unsettled().size())
            .put("links", faults.links().stream().map(NetworkMap::row).toList())
            .put("suspects", suspects.stream().map(NetworkMap::json).toList()));
    if (!suspects.isEmpty()) {
      List<Integer> links = suspects.stream().flatMap(suspect -> suspect.links().stream()).toList();
      json.put("suspects", links).put("marked", links.size());
    }
  }

  private static List<Double> row(LinkFault link) {
    double likely = link.named() ? link.lossIfFaulty() : link.lossIfHealthy();
    return List.of(link.probability(), link.lossIfFaulty(), likely);
  }

  private static JsonObject json(Suspect suspect) {
    return new JsonObject()
        .put("links", suspect.links())
        .put("probability", suspect.probability())
        .put("node", suspect.node().orElse(""))
        .put("separator", suspect.separator().map(LinkNames::of).orElse(""));
  }

  JsonObject json() {
    return json;
  }
}
