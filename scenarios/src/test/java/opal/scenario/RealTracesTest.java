package opal.scenario;

import static java.util.stream.Collectors.joining;
import static opal.scenario.Workspace.shared;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.fault.Suspect;
import opal.net.input.TextFile;
import opal.net.topology.Link;
import opal.text.JsonReader;
import opal.text.JsonValue;
import opal.trace.TracedRoute;
import opal.trace.log.RecordFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real RIPE Atlas traceroutes, as they are and with loss added. */
@Tag("real-data")
@Tag("slow")
class RealTracesTest extends WithWorkspace {
  private static final String CDN = "traceroute-cdn.json.gz";

  private static List<JsonValue> results(String name) {
    try (TextFile file = TextFile.open(shared("data/atlas/" + name), _ -> {})) {
      String text = file.text(100_000_000);
      return name.endsWith(".ndjson")
          ? text.lines().map(JsonReader::parse).toList()
          : JsonReader.parse("{\"all\":" + text + "}").get("all").items();
    }
  }

  private static String json(JsonValue value) {
    return switch (value.kind()) {
      case LIST -> value.items().stream().map(RealTracesTest::json).collect(joining(",", "[", "]"));
      default ->
          value.fields().isEmpty()
              ? '"' + value.text().replaceAll("[\"\\\\]", "") + '"'
              : value.fields().entrySet().stream()
                  .map(field -> '"' + field.getKey() + "\":" + json(field.getValue()))
                  .collect(joining(",", "{", "}"));
    };
  }

  private Findings analyse(List<String> results) {
    Path file = Path.of(work.write("results.ndjson", String.join("\n", results)));
    return new Analyser().analyse(RecordFile.of(file));
  }

  private static List<String> responders(JsonValue hop) {
    return hop.get("result").items().stream().map(reply -> reply.text("from")).toList();
  }

  @Test
  void tracesThatWereFullyAnsweredShowNoFault() {
    List<String> answered =
        results(CDN).stream()
            .filter(result ->
                responders(result.get("result").items().getLast()).stream()
                    .allMatch(result.text("dst_addr")::equals))
            .map(RealTracesTest::json)
            .toList();
    assertThat(answered).hasSize(219);
    assertThat(analyse(answered).faults().orElseThrow().suspects()).isEmpty();
  }

  @Test
  void aPortFilterIsReportedAndNoFault() {
    Findings findings = new Analyser().analyse(RecordFile.of(shared("data/atlas/" + CDN)));
    assertThat(findings.faults().orElseThrow().suspects()).isEmpty();
    assertThat(findings.tracing().orElseThrow().silences())
        .anyMatch(silence -> silence.cause() == TracedRoute.Outcome.FLOW_FILTERED)
        .noneMatch(silence -> silence.cause() == TracedRoute.Outcome.OUTAGE);
  }

  /**
   * The index of the hop at which a trace that arrives crosses each link between two responders.
   */
  private static Map<List<String>, Integer> crossings(JsonValue result) {
    List<JsonValue> hops = result.get("result").items();
    Map<List<String>, Integer> links = new HashMap<>();
    for (int i = 1; i < hops.size(); i++) {
      List<String> from = answering(hops.get(i - 1));
      List<String> to = answering(hops.get(i));
      if (from.size() == 1 && to.size() == 1 && !from.equals(to)) {
        links.putIfAbsent(List.of(from.getFirst(), to.getFirst()), i);
      }
    }
    return links;
  }

  private static List<String> answering(JsonValue hop) {
    return responders(hop).stream().filter(from -> from.startsWith("198.")).distinct().toList();
  }

  /** Takes the links that most traces cross to a target that answers, and gives each 10% loss. */
  @ParameterizedTest
  @CsvSource({
    "traceroute.ndjson, 0",
    "traceroute.ndjson, 1",
    "traceroute.ndjson, 2",
    "traceroute.ndjson, 3",
    CDN + ", 0",
    CDN + ", 1",
    CDN + ", 2"
  })
  void lossThatIsAddedBeyondALinkIsFoundThere(String name, int rank) {
    List<JsonValue> results = results(name);
    Map<List<String>, Integer> traces = new HashMap<>();
    results.stream()
        .filter(each ->
            responders(each.get("result").items().getLast()).contains(each.text("dst_addr")))
        .forEach(
            each -> crossings(each).keySet().forEach(link -> traces.merge(link, 1, Integer::sum)));
    List<String> link =
        traces.keySet().stream()
            .sorted(
                Comparator.comparing((List<String> each) -> -traces.get(each))
                    .thenComparing(Object::toString))
            .toList()
            .get(rank);
    var random = new SplittableRandom(rank);
    Findings findings = analyse(results.stream().map(each -> lossy(each, link, random)).toList());
    List<Link> named = new ArrayList<>();
    for (Suspect suspect : findings.faults().orElseThrow().suspects()) {
      suspect.links().forEach(index -> named.add(findings.topology().links().get(index)));
    }
    assertThat(named).anyMatch(each -> link.containsAll(List.of(each.source(), each.target())));
  }

  private static String lossy(JsonValue result, List<String> link, SplittableRandom random) {
    int first = crossings(result).getOrDefault(link, Integer.MAX_VALUE);
    List<String> hops = new ArrayList<>();
    for (JsonValue hop : result.get("result").items()) {
      boolean beyond = hops.size() >= first;
      hops.add(
          hop.get("result").items().stream()
              .map(reply ->
                  beyond && random.nextDouble() >= 0.9 * 0.9 ? "{\"x\":\"*\"}" : json(reply))
              .collect(joining(",", "{\"hop\":\"" + hop.text("hop") + "\",\"result\":[", "]}")));
    }
    return json(result).replace(json(result.get("result")), "[" + String.join(",", hops) + "]");
  }
}
