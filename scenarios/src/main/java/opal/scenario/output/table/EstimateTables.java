package opal.scenario.output.table;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.RunResult;

/** The columns and the order in which every command lists its estimates of links. */
public final class EstimateTables {
  private static final Comparator<LinkEstimate> WORST_FIRST =
      Comparator.comparingDouble(link -> -rankingValue(link));

  private EstimateTables() {}

  /** An ambiguous link ranks by the middle of its range, if that says anything. */
  private static double rankingValue(LinkEstimate link) {
    boolean openEnded = link.high() == 1 || Double.isInfinite(link.high());
    return link.isIdentified()
        ? link.value()
        : openEnded ? link.low() : (link.low() + link.high()) / 2;
  }

  /** The indices of the observed links, worst first. */
  public static List<Integer> worstFirst(List<LinkEstimate> links) {
    return IntStream.range(0, links.size())
        .filter(link -> links.get(link).status() != LinkEstimate.Status.UNOBSERVED)
        .boxed()
        .sorted(Comparator.comparing(links::get, WORST_FIRST))
        .toList();
  }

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

  /** The value, its interval and its status. */
  public static Columns<LinkEstimate> estimate(ObservationModel model) {
    return new Columns<LinkEstimate>()
        .csv(model.quantity(), LinkEstimate::value)
        .csv("low", LinkEstimate::low)
        .csv("high", LinkEstimate::high)
        .csv("status", link -> Values.word(link.status()))
        .number(model.quantity(), link -> link.isIdentified() ? model.format(link.value()) : "?")
        .number("95% interval", link -> interval(model, link))
        .text("", link -> link.isIdentified() ? "" : "ambiguous");
  }

  /** A link, its estimate and, if that is known, its true value. */
  static Columns<RunResult.Estimate> columns(
      ObservationModel model, Topology topology, boolean truth) {
    Columns<RunResult.Estimate> columns =
        new Columns<RunResult.Estimate>()
            .csv("source", RunResult.Estimate::source)
            .csv("target", RunResult.Estimate::target)
            .text("link", row -> LinkNames.of(topology, row.source(), row.target()))
            .include(RunResult.Estimate::estimate, estimate(model));
    return truth ? columns.csv("true_" + model.quantity(), RunResult.Estimate::truth) : columns;
  }

  /** A row for each link. The list of true values may be empty. */
  static Stream<RunResult.Estimate> rows(
      Topology topology, List<LinkEstimate> estimates, List<Double> truth) {
    return IntStream.range(0, estimates.size())
        .mapToObj(
            index -> {
              Link link = topology.links().get(index);
              double value = truth.isEmpty() ? Double.NaN : truth.get(index);
              return new RunResult.Estimate(
                  link.source(), link.target(), estimates.get(index), value);
            });
  }

  /** The table of those columns and rows. */
  static Table<RunResult.Estimate> of(
      ObservationModel model, Topology topology, Assessment assessment, List<Double> truth) {
    return columns(model, topology, !truth.isEmpty())
        .over("estimates.csv", () -> rows(topology, assessment.links(), truth));
  }

  /** The observed links, worst first. */
  public static Table<?> worst(ObservationModel model, Topology topology, Assessment assessment) {
    return of(model, topology, assessment, List.of())
        .view(
            rows ->
                rows.filter(row -> row.estimate().status() != LinkEstimate.Status.UNOBSERVED)
                    .sorted(Comparator.comparing(RunResult.Estimate::estimate, WORST_FIRST)));
  }
}
