package opal.scenario.output.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.topology.Link;
import opal.scenario.experiment.AtomicFile;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.LiveState;
import opal.sim.Time;
import opal.text.Numbers;

/**
 * Writes {@code metrics.prom}, a live run's state in Prometheus's text format. It is replaced
 * atomically.
 */
public final class MetricsFile {
  private final StringBuilder text = new StringBuilder();
  private final LiveSetup scenario;
  private final List<Link> links;

  private MetricsFile(LiveSetup scenario) {
    this.scenario = scenario;
    links = scenario.topology().links();
  }

  /** Writes the file into a folder. The targets are those that may limit their replies. */
  public static void write(LiveSetup scenario, List<String> targets, LiveState state, Path folder)
      throws IOException {
    var metrics = new MetricsFile(scenario);
    metrics.totals(state);
    metrics.links(state);
    state.faults().ifPresent(metrics::faults);
    metrics.hosts(targets, state);
    AtomicFile.write(folder.resolve(ResultNames.METRICS), metrics.text.toString());
  }

  private void totals(LiveState state) {
    single("opal_probes_total", "Probes in the trace.", (double) state.sent());
    single(
        "opal_replies_total", "Probes in the trace that were answered.", (double) state.received());
    single(
        "opal_discarded_probes_total",
        "Probes set aside with a broken sender.",
        (double) state.discarded());
    single(
        "opal_last_probe_timestamp_seconds",
        "When the latest probe in the trace was sent.",
        Time.seconds((double) state.lastProbe()));
  }

  private void links(LiveState state) {
    ObservationModel model = scenario.agent().model();
    // Prometheus asks for base units, and for the unit at the end of the name.
    double scale = model.valueUnit().inBase();
    String unit = model.valueUnit().base().isEmpty() ? "" : "_" + model.valueUnit().base();
    String name =
        "opal_link_" + model.quantity().replaceAll("[^A-Za-z0-9]+", "_").toLowerCase(Locale.ROOT);
    List<LinkEstimate> estimates = state.assessment().links();
    byLink(
        name + unit,
        "The estimate, for each link that the probes identify.",
        link -> scale * estimates.get(link).value());
    byLink(
        name + "_low" + unit,
        "The low end of the 95% interval, or of the range.",
        link -> scale * estimates.get(link).low());
    byLink(
        name + "_high" + unit,
        "The high end of the 95% interval, or of the range.",
        link -> scale * estimates.get(link).high());
    if (model.measuresLatency()) {
      byLink(
          name + "_floor" + unit,
          "The part that no packet avoids; the rest is queueing and jitter.",
          link -> scale * estimates.get(link).floor());
    }
  }

  private void faults(Faults faults) {
    single("opal_faulty_above_ratio", "The loss above which a link is faulty.", faults.threshold());
    single(
        "opal_suspects",
        "Probable faults, counting links that compete for one as one.",
        faults.suspects().size());
    byLink(
        "opal_link_fault_probability",
        "The probability that the link is faulty.",
        link -> faults.links().get(link).probability());
  }

  private void hosts(List<String> targets, LiveState state) {
    Function<LiveState.Sender, String> node = sender -> label("node", sender.name());
    family(
        "opal_sender_up",
        "Whether the sender takes part in rounds.",
        state.senders(),
        node,
        sender -> sender.up() ? 1 : 0);
    family(
        "opal_sender_failures_total",
        "Rounds and checks that the sender failed.",
        state.senders(),
        node,
        sender -> (double) sender.failures());
    family(
        "opal_target_limits_replies",
        "Whether the target has been seen to limit its replies.",
        targets,
        target -> label("node", target),
        target -> state.limited().contains(target) ? 1 : 0);
  }

  private void single(String name, String help, double value) {
    family(name, help, List.of(value), only -> "", only -> only);
  }

  private void byLink(String name, String help, ToDoubleFunction<Integer> value) {
    Function<Integer, String> ends =
        link ->
            label("source", links.get(link).source()) + label("target", links.get(link).target());
    family(name, help, IntStream.range(0, links.size()).boxed().toList(), ends, value);
  }

  /**
   * Adds a metric with a sample for each item whose value is known. The scenario's name keeps two
   * runs on one host apart.
   */
  private <T> void family(
      String name,
      String help,
      Collection<T> items,
      Function<T, String> labels,
      ToDoubleFunction<T> value) {
    text.append("# HELP " + name + " " + help + "\n");
    text.append("# TYPE " + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
    String start = name + "{" + label("scenario", scenario.name()).substring(1);
    for (T item : items) {
      double sample = value.applyAsDouble(item);
      if (Double.isFinite(sample)) {
        text.append(start + labels.apply(item) + "} " + Numbers.exact(sample) + "\n");
      }
    }
  }

  private static String label(String name, String value) {
    return ","
        + name
        + "=\""
        + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
        + "\"";
  }
}
