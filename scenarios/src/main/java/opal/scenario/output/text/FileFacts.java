package opal.scenario.output.text;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import opal.agent.analysis.TraceSummary;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.Notices;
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
import opal.scenario.output.table.Columns;
import opal.sim.Time;
import opal.text.JsonObject;
import opal.text.Numbers;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.RecordSource;
import opal.trace.Recording;
import opal.trace.log.RecordedProbes;

/** The results of {@code opal inspect}: what a topology or a log holds, as a table or as JSON. */
public final class FileFacts {
  private final Map<String, Object> facts = new LinkedHashMap<>();

  private FileFacts() {}

  /** Reads the whole file, or throws {@link InputException}. */
  public static FileFacts of(TextFile file, Notices notices) {
    var found = new FileFacts();
    if (RecordedProbes.isLog(file)) {
      found.log(file, RecordedProbes.require(file));
    } else if (Header.find(file, header -> header.has("probe", "route")).isPresent()) {
      throw new InputException(
          file.name(),
          "this is a table of probes; opal plan describes it together with its network");
    } else {
      found.topology(TopologyReader.load(file, RoofnetChoice.USUAL, notices));
    }
    return found;
  }

  /** The lines of one JSON object. */
  public List<String> json() {
    var object = new JsonObject();
    facts.forEach(object::put);
    return object.toString().lines().toList();
  }

  /** One line for each fact. */
  public List<String> table() {
    return TextTable.lines(
        new Columns<String>()
            .text("", name -> name.replace('_', ' '))
            .text(
                "",
                name ->
                    facts.get(name) instanceof Double number
                        ? Numbers.brief(number)
                        : String.valueOf(facts.get(name)))
            .over(facts.keySet()));
  }

  private void log(TextFile file, RecordedProbes format) {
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

  private void topology(TopologyFile listed) {
    facts.put("format", listed.format());
    facts.put("nodes", listed.nodes());
    facts.put("links", listed.links());
    facts.put("components", listed.components());
    listed.measured().ifPresent(this::measured);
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

  private void measured(MeasuredLoss measured) {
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
    public void delays(Probe probe, long time, Delays delays) {
      rest.delays(probe, time, delays);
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
