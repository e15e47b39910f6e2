package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Inference;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.SharedValue;
import opal.net.topology.Topology;

/** Fits the periods of a recording between steps. A place in time is a rank among its cells. */
final class Periods {
  /** Each step costs a fit or two, so large networks get fewer. */
  private static final int MOST_STEPS = 400;

  private static final int STEPS_TIMES_LINKS = 100_000;
  private static final int LEAST_STEPS = 20;

  /** Each period that is tested for fit adds to the chance of a false alarm. */
  private static final int PERIODS_CHECKED = 4;

  private final ObservationModel model;
  private final Inference inference;
  private final TimeCells cells;
  private final int[] order;
  private final Map<List<Integer>, Fit> fits = new HashMap<>();

  /** Takes the cells that count, in order of time. */
  Periods(ObservationModel model, Inference inference, TimeCells cells, int[] order) {
    this.model = model;
    this.inference = inference;
    this.cells = cells;
    this.order = order;
  }

  /** The most steps that are listed. */
  int mostSteps() {
    return Math.clamp(STEPS_TIMES_LINKS / inference.probes().links(), LEAST_STEPS, MOST_STEPS);
  }

  /**
   * A link's estimate between two ranks: the weighted mean over the periods between the cuts, in
   * which its neighbours are steady too.
   */
  LinkEstimate value(List<Integer> twins, NavigableSet<Integer> cuts, int from, int to) {

    NavigableSet<Integer> ends = new TreeSet<>(cuts.subSet(from, false, to, false));
    ends.add(to);
    List<LinkEstimate> periods = new ArrayList<>();
    int start = from;
    for (int end : ends) {
      Fit fit = fit(start, end);
      periods.add(
          fit.shared().stream()
              .filter(shared -> shared.links().equals(twins))
              .map(SharedValue::together)
              .findFirst()
              .orElseGet(() -> together(fit, twins)));
      start = end;
    }
    List<LinkEstimate> known =
        periods.stream().filter(period -> period.isIdentified() && period.precision() > 0).toList();
    if (known.size() < 2) {
      return known.isEmpty()
          ? Collections.min(periods, Comparator.comparingDouble(LinkEstimate::precision))
          : known.get(0);
    }
    double weights =
        known.stream().mapToDouble(period -> 1 / (period.precision() * period.precision())).sum();
    double value =
        known.stream()
                .mapToDouble(period -> period.value() / (period.precision() * period.precision()))
                .sum()
            / weights;
    double radius = 1 / Math.sqrt(weights);
    return LinkEstimate.identified(
        value,
        Math.max(0, value - radius),
        Math.min(
            value + radius, known.stream().mapToDouble(LinkEstimate::high).max().orElseThrow()));
  }

  /** Latencies of links that share a step may be known apart in some periods, and then add up. */
  private LinkEstimate together(Fit fit, List<Integer> twins) {
    List<LinkEstimate> each = twins.stream().map(fit.assessment().links()::get).toList();
    if (each.size() == 1 || !model.measuresLatency()) {
      return each.getFirst();
    }
    double low = each.stream().mapToDouble(LinkEstimate::low).sum();
    double high = each.stream().mapToDouble(LinkEstimate::high).sum();
    double value = each.stream().mapToDouble(LinkEstimate::value).sum();
    return Double.isNaN(value)
        ? LinkEstimate.range(low, high, true)
        : LinkEstimate.identified(value, low, high);
  }

  private Fit fit(int from, int to) {
    return fits.computeIfAbsent(List.of(from, to), key -> inference.fit(evidence(from, to)));
  }

  private Evidence evidence(int from, int to) {
    return EvidenceAccumulator.gather(
        new Evidence(model, inference.probes().all()), cells, Arrays.copyOfRange(order, from, to));
  }

  /**
   * The misfit in the longest period between steps that has one. Over the whole recording the steps
   * count as noise, which may hide a misfit or make one.
   */
  Optional<Misfit> misfit(Topology topology, List<Integer> steps) {
    List<Integer> ends =
        Stream.concat(Stream.of(0, order.length), steps.stream()).distinct().sorted().toList();
    return IntStream.range(1, ends.size())
        .mapToObj(i -> List.of(ends.get(i - 1), ends.get(i)))
        .sorted(Comparator.comparingInt(period -> period.get(0) - period.get(1)))
        .limit(PERIODS_CHECKED)
        .filter(period -> !fit(period.get(0), period.get(1)).diagnostics().misfits().isEmpty())
        .findFirst()
        .flatMap(period ->
            ModelCheck.of(
                    model,
                    topology,
                    evidence(period.get(0), period.get(1)),
                    fit(period.get(0), period.get(1)).diagnostics())
                .misfit());
  }
}
