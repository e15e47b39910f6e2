package opal.agent.internal.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.time.Batching;
import opal.agent.internal.time.TimeCells;
import opal.net.route.ProbeSet;
import opal.sim.Time;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** A recording's cells as true clocks would have given them, for the search for steps. */
public final class CorrectedCells {
  /** A move between two periods of more than this many times the median one is a step. */
  private static final double STEP = 6;

  private CorrectedCells() {}

  /**
   * Corrects the delays, and puts the keys on one clock. The first key stays as it is.
   *
   * <p>A least-squares drift takes up part of any step, and would leave a slope that looks like
   * further steps. So the drifts are fitted anew, between each route's steps.
   */
  public static TimeCells of(TimeCells cells, ProbeSet routes, double[] latencies) {
    List<OneWaySums> totals = OneWaySums.of(routes, cells::totals);
    var graph = new ClockGraph(routes, m -> totals.get(m).count() > 0);
    if (graph.forest().findAny().isEmpty()) {
      return cells;
    }
    int[] order = cells.inOrder();
    int probes = graph.probes().size();
    List<IntStream.Builder> byProbe = Stream.generate(IntStream::builder).limit(probes).toList();
    Arrays.stream(order).forEach(cell -> byProbe.get(cells.probe(cell)).add(cell));
    var drifts = new Drifts(graph, m -> slope(cells, byProbe.get(m).build().toArray()));
    ClockFit.Errors errors = new ClockFit(graph, totals).with(drifts, latencies);

    long[] keys = new long[order.length];
    Arrays.setAll(keys, cell -> key(cells, cell, graph, errors));
    int[] corrected =
        Arrays.stream(order)
            .boxed()
            .sorted(Comparator.comparingLong(cell -> keys[cell]))
            .mapToInt(cell -> cell)
            .toArray();
    TimeCells result = TimeCells.forSteps();
    List<Consumer<double[]>> corrections = new ArrayList<>();
    for (int m = 0; m < probes; m++) {
      result.declare(cells.tally(m).length);
      corrections.add(errors.correction(m));
    }
    double[] sums = {};
    for (int cell : corrected) {
      sums = cells.sums(cell, sums);
      corrections.get(cells.probe(cell)).accept(sums);
      result.add(cells.probe(cell), keys[cell] - keys[corrected[0]] + cells.key(order[0]), sums);
    }
    return result;
  }

  private static long key(TimeCells cells, int cell, ClockGraph graph, ClockFit.Errors errors) {
    int clock = graph.clockOfSender(cells.probe(cell));
    double reading = (double) cells.key(cell) / Time.MILLISECOND;
    double error = clock < 0 ? 0 : reading - errors.time(clock, reading);
    return cells.key(cell) - Math.round(error * Time.MILLISECOND);
  }

  /** The medians of a period's times and of its delays. */
  private record Period(double time, double delay, double packets) {}

  /** The common slope of the stretches of a route's periods that have no step in them. */
  private static Drifts.Slope slope(TimeCells cells, int[] own) {
    List<OneWaySums> timed =
        Arrays.stream(own)
            .mapToObj(cell -> new OneWaySums(cells.sums(cell, new double[0])))
            .filter(sums -> sums.count() > 0)
            .toList();
    // The second pass takes its medians about the first's slope, which would otherwise set them.
    Drifts.Slope slope = new Drifts.Slope(0, 0);
    for (int pass = 0; pass < 2; pass++) {
      slope = betweenSteps(periods(timed, slope.value()));
    }
    return slope;
  }

  private static List<Period> periods(List<OneWaySums> cells, double slope) {
    int count = Math.min(cells.size(), Batching.PERIODS);
    List<Period> periods = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      List<OneWaySums> own =
          cells.subList(k * cells.size() / count, (k + 1) * cells.size() / count);
      double time = own.get(own.size() / 2).time();
      periods.add(
          new Period(
              time,
              median(
                  own.stream().mapToDouble(c -> c.delay() - slope * (c.time() - time)).toArray()),
              own.stream().mapToDouble(OneWaySums::count).sum()));
    }
    return periods;
  }

  private static Drifts.Slope betweenSteps(List<Period> periods) {
    double[] spans = new double[Math.max(0, periods.size() - 1)];
    double[] moves = new double[spans.length];
    Arrays.setAll(spans, k -> periods.get(k + 1).time - periods.get(k).time);
    Arrays.setAll(moves, k -> periods.get(k + 1).delay - periods.get(k).delay);
    double usual =
        median(
            IntStream.range(0, spans.length)
                .filter(k -> spans[k] > 0)
                .mapToDouble(k -> moves[k] / spans[k])
                .toArray());
    Arrays.setAll(moves, k -> Math.abs(moves[k] - usual * spans[k]));
    double limit = STEP * median(moves);
    double spread = 0;
    double product = 0;
    for (int from = 0, to = 1; to <= periods.size(); to++) {
      if (to == periods.size() || moves[to - 1] > limit) {
        List<Period> stretch = periods.subList(from, to);
        double centre =
            stretch.stream().mapToDouble(period -> period.packets * period.time).sum()
                / stretch.stream().mapToDouble(Period::packets).sum();
        for (Period period : stretch) {
          spread += period.packets * (period.time - centre) * (period.time - centre);
          product +=
              period.packets * (period.time - centre) * (period.delay - stretch.getFirst().delay);
        }
        from = to;
      }
    }
    return new Drifts.Slope(spread > 0 ? product / spread : 0, spread);
  }

  private static double median(double[] values) {
    return new Median().evaluate(values);
  }
}
