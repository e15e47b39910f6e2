package opal.scenario.output.table;

import java.util.function.Function;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.RunResult;

/** The columns in which every command lists its estimates of links. */
public final class EstimateColumns {
  private EstimateColumns() {}

  /** An estimate's interval, or its range. */
  public static String interval(ObservationModel model, LinkEstimate link) {
    return model.format(link.low()) + " to " + model.format(link.high());
  }

  /** The columns {@code source} and {@code target}. */
  static <R> Columns<R> ends(Function<R, Link> link) {
    return new Columns<R>()
        .csv("source", link.andThen(Link::source))
        .csv("target", link.andThen(Link::target));
  }

  /** The value, its interval, its status and, for a latency, its floor. */
  public static Columns<LinkEstimate> estimate(ObservationModel model) {
    Columns<LinkEstimate> columns =
        new Columns<LinkEstimate>()
            .csv(model.quantity(), LinkEstimate::value)
            .csv("low", LinkEstimate::low)
            .csv("high", LinkEstimate::high)
            .csv("status", link -> Values.word(link.status()))
            .number(
                model.quantity(), link -> link.isIdentified() ? model.format(link.value()) : "?")
            .number("95% interval", link -> interval(model, link));
    if (model.measuresLatency()) {
      columns
          .csv("floor", LinkEstimate::floor)
          .number("floor", link -> Double.isNaN(link.floor()) ? "" : model.format(link.floor()));
    }
    return columns.text("", link -> link.isIdentified() ? "" : "ambiguous");
  }

  /** A link, its estimate and, if that is known, its true value. */
  static Columns<RunResult.Estimate> of(ObservationModel model, Topology topology, boolean truth) {
    Columns<RunResult.Estimate> columns =
        new Columns<RunResult.Estimate>()
            .csv("source", RunResult.Estimate::source)
            .csv("target", RunResult.Estimate::target)
            .text("link", row -> LinkNames.of(topology, row.source(), row.target()))
            .include(RunResult.Estimate::estimate, estimate(model));
    return truth ? columns.csv("true_" + model.quantity(), RunResult.Estimate::truth) : columns;
  }
}
