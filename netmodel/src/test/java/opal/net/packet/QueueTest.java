package opal.net.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.net.traffic.Arrivals;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueueTest {
  private static final int BYTES = 125;
  private static final long SERVICE = Time.MILLISECOND;
  private static final int BATCHES = 30;

  private Simulator simulator;
  private Network network;

  private Flow link(long seed, Map<Attribute, Double> attributes) {
    simulator = new Simulator(new RandomStreams(seed, 0, 0));
    network =
        new Network(
            simulator,
            new Topology(
                List.of(
                    new Link("a", "b")
                        .with(
                            Map.of(Attribute.LOSS, 0.0, Attribute.DELAY, 0.0, Attribute.RATE, 1e6))
                        .with(attributes)),
                false));
    return network.connect(Route.parse("a>b"), BYTES);
  }

  private static void assertMean(SummaryStatistics sample, double expected) {
    assertThat(sample.getMean())
        .isCloseTo(expected, within(4 * Math.sqrt(sample.getVariance() / sample.getN())));
  }

  /** The stationary number in an M/D/1/K system, from the chain embedded at departures. */
  private static double[] occupancy(double load, int places) {
    double[] arrivals = new double[places];
    Arrays.setAll(arrivals, k -> k == 0 ? StrictMath.exp(-load) : arrivals[k - 1] * load / k);
    double[] left = new double[places];
    left[0] = 1;
    for (int k = 0; k + 1 < places; k++) {
      double rest = left[k] - left[0] * arrivals[k];
      for (int j = 1; j <= k; j++) {
        rest -= left[j] * arrivals[k - j + 1];
      }
      left[k + 1] = rest / arrivals[0];
    }
    double total = Arrays.stream(left).sum();
    double admitted = 1 / (1 / total + load);
    return IntStream.rangeClosed(0, places)
        .mapToDouble(k -> k < places ? admitted * left[k] / total : 1 - admitted)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0", "0.8, 3", "0.95, 9", "1.3, 20"})
  void lossAndDelayAreThoseOfAnMd1kQueue(double load, int waiting) {
    var loss = new SummaryStatistics();
    var sojourn = new SummaryStatistics();
    for (int seed = 0; seed < BATCHES; seed++) {
      Flow flow = link(seed, Map.of(Attribute.QUEUE, (double) waiting));
      Map<Long, Long> joined = new HashMap<>();
      var times = new SummaryStatistics();
      network.subscribe(event -> {
        if (event.kind() == PacketEvent.Kind.ENQUEUE) {
          joined.put(event.seq(), event.time());
        }
        if (event.kind() == PacketEvent.Kind.RECEIVE) {
          times.addValue((double) (event.time() - joined.remove(event.seq())) / SERVICE);
        }
      });
      Senders.send(
          simulator,
          flow,
          Arrivals.poisson(SERVICE / load, simulator.random("source")),
          40 * Time.SECOND);
      simulator.run();
      double dropped = network.channel("a", "b").count(false, Fate.QUEUE);
      loss.addValue(dropped / (dropped + times.getN()));
      sojourn.addValue(times.getMean());
    }
    double[] chances = occupancy(load, waiting + 1);
    double blocked = chances[waiting + 1];
    assertMean(loss, blocked);
    double little =
        IntStream.range(0, chances.length).mapToDouble(k -> k * chances[k]).sum()
            / (load * (1 - blocked));
    assertThat(sojourn.getMean())
        .isCloseTo(little, within(1e-9 + 4 * Math.sqrt(sojourn.getVariance() / BATCHES)));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 2", "0.1, 8", "0.5, 1.5"})
  void gilbertElliottHasItsLossBurstLengthAndCorrelation(double loss, double burst) {
    var losses = new SummaryStatistics();
    var bursts = new SummaryStatistics();
    var twoLater = new SummaryStatistics();
    for (int seed = 0; seed < BATCHES; seed++) {
      var model = new GilbertElliott(loss, burst, new SplittableRandom(seed));
      var lost = new BitSet();
      IntStream.range(0, 200_000).forEach(packet -> lost.set(packet, model.drops(packet)));
      losses.addValue(lost.cardinality() / 200_000.0);
      bursts.addValue(
          (double) lost.cardinality()
              / lost.stream().filter(packet -> !lost.get(packet + 1)).count());
      twoLater.addValue(
          (double) lost.stream().filter(packet -> lost.get(packet + 2)).count()
              / lost.cardinality());
    }
    assertMean(losses, loss);
    assertMean(bursts, burst);
    double memory = 1 - 1 / (burst * (1 - loss));
    assertMean(twoLater, loss + (1 - loss) * memory * memory);
  }

  @Test
  void sourcesKeepTheirMeanRate() {
    var onOff = new SummaryStatistics();
    for (int seed = 0; seed < BATCHES; seed++) {
      Arrivals arrivals = Arrivals.onOff(100, 1000, 3000, new SplittableRandom(seed));
      onOff.addValue(LongStream.generate(arrivals::nextGap).limit(50_000).average().orElseThrow());
    }
    assertMean(onOff, 400);
    assertThat(LongStream.generate(Arrivals.constant(2.25)::nextGap).limit(400).sum())
        .isEqualTo(900);
  }

  @Test
  void jitterHasItsDeviation() {
    Flow flow = link(1, Map.of(Attribute.DELAY, 1e7, Attribute.JITTER, 1e6));
    var squares = new SummaryStatistics();
    for (int seq = 0; seq < 20_000; seq++) {
      long start = simulator.now();
      flow.send(seq);
      simulator.run();
      squares.addValue(StrictMath.pow((simulator.now() - start - SERVICE - 1e7) / 1e6, 2));
    }
    assertMean(squares, 1);
  }

  @Test
  void traceSourcesTellEachStepAndDirectionsDoNotShareAQueue() {
    Flow flow = link(1, Map.of(Attribute.QUEUE, 1.0));
    List<String> events = new ArrayList<>();
    network.subscribe(event ->
        events.add(
            event.time() / SERVICE
                + " "
                + event.kind()
                + " "
                + event.seq()
                + (event.kind() == PacketEvent.Kind.DROP ? " " + event.fate() : "")));
    LongStream.range(0, 3).forEach(flow::send);
    network.connect(Route.parse("b>a"), BYTES).send(9);
    simulator.schedule(SERVICE + 1, () -> network.channel("a", "b").setUp(false));
    simulator.run();
    assertThat(events)
        .containsExactly(
            "0 ENQUEUE 0",
            "0 ENQUEUE 1",
            "0 DROP 2 QUEUE",
            "0 ENQUEUE 9",
            "0 DEQUEUE 0",
            "0 DEQUEUE 9",
            "1 RECEIVE 0",
            "1 DEQUEUE 1",
            "1 RECEIVE 9",
            "2 DROP 1 DOWN");
  }
}
