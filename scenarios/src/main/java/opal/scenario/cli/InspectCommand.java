package opal.scenario.cli;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import opal.agent.analysis.TraceSummary;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.io.MeasuredLoss;
import opal.net.io.RoofnetChoice;
import opal.net.io.TopologyFile;
import opal.net.io.TopologyReader;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Values;
import opal.scenario.output.text.TextTable;
import opal.sim.Time;
import opal.text.JsonObject;
import opal.text.Numbers;
import opal.trace.Delivery;
import opal.trace.RecordSource;
import opal.trace.Recording;
import opal.trace.log.RecordedProbes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code opal inspect}. */
@Command(name = "inspect", description = "Say what a topology or a log of probes holds.")
final class InspectCommand implements Runnable {
  private final Main main;

  @Parameters(
      paramLabel = "FILE",
      description =
          "Any file that run or replay reads, other than a scenario; - for standard input.")
  private Path path = Path.of("");

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  InspectCommand(Main main) {
    this.main = main;
  }

  @Override
  public void run() {
    Map<String, Object> facts = new LinkedHashMap<>();
    Path input = path.toString().equals(StandardInput.NAME) ? StandardInput.path() : path;
    try (TextFile file = TextFile.open(input, main.terminal)) {
      if (RecordedProbes.isLog(file)) {
        log(file, RecordedProbes.require(file), facts);
      } else if (Header.find(file, header -> header.has("probe", "route")).isPresent()) {
        throw new InputException(
            file.name(),
            "this is a table of probes; opal plan describes it together with its network");
      } else {
        topology(TopologyReader.load(file, RoofnetChoice.USUAL, main.terminal), facts);
      }
    }
    var object = new JsonObject();
    var table = new TextTable("", "");
    facts.forEach(
        (name, value) -> {
          object.put(name, value);
          table.add(
              name.replace('_', ' '),
              value instanceof Double number ? Numbers.brief(number) : value.toString());
        });
    main.terminal.print(json ? object.toString().lines().toList() : table.lines());
  }

  private static void log(TextFile file, RecordedProbes format, Map<String, Object> facts) {
    var traces = new LongAdder();
    RecordSource source =
        (recording, notices) ->
            format.read(file, Optional.empty(), new TraceCounter(recording, traces));
    TraceSummary summary = TraceSummary.of(List.of(source), notice -> {});
    facts.put("format", Values.word(format));
    if (traces.sum() > 0 || format == RecordedProbes.TRACEROUTE) {
      facts.put("traces", traces.sum());
    }
    facts.put("sent", summary.sent());
    facts.put("received", summary.received());
    facts.put("distinct_probes", summary.probes());
    if (Double.isFinite(summary.seconds())) {
      facts.put("seconds", summary.seconds());
    }
  }

  private static void topology(TopologyFile listed, Map<String, Object> facts) {
    facts.put("format", listed.format());
    facts.put("nodes", listed.nodes());
    facts.put("links", listed.links());
    facts.put("components", listed.components());
    listed.measured().ifPresent(measured -> measured(measured, facts));
    if (listed.usable()) {
      Topology topology = listed.topology(listed.differsByDirection());
      DoubleSummaryStatistics loss =
          topology.links().stream()
              .filter(link -> link.states(Attribute.LOSS))
              .mapToDouble(link -> link.get(Attribute.LOSS))
              .summaryStatistics();
      facts.put("directed", topology.directed());
      facts.put("links_used", topology.links().size());
      facts.put("links_with_loss", loss.getCount());
      if (loss.getCount() > 0) {
        facts.put("mean_loss", loss.getAverage());
      }
    }
  }

  private static void measured(MeasuredLoss measured, Map<String, Object> facts) {
    facts.put("seconds", Time.seconds((double) measured.end()));
    if (!measured.channels().isEmpty()) {
      facts.put("channels", measured.channels());
      facts.put("gaps", measured.gaps());
    }
  }

  /** Counts traceroutes, and passes on the rest. */
  private record TraceCounter(Recording rest, LongAdder traces) implements Recording {
    @Override
    public void countTrace() {
      traces.increment();
    }

    @Override
    public void describe(boolean directed, boolean qubits) {
      rest.describe(directed, qubits);
    }

    @Override
    public int declare(Probe probe) {
      return rest.declare(probe);
    }

    @Override
    public void accept(Delivery delivery) {
      rest.accept(delivery);
    }

    @Override
    public void count(int probe, long time, long sent, long received) {
      rest.count(probe, time, sent, received);
    }

    @Override
    public void discard(long sent, long received) {
      rest.discard(sent, received);
    }

    @Override
    public Optional<Route> route(String source, String target) {
      return rest.route(source, target);
    }
  }
}
