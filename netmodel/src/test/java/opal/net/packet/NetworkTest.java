package opal.net.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import org.junit.jupiter.api.Test;

class NetworkTest {
  private final Simulator simulator = new Simulator(new RandomStreams(1, 0, 0));

  private Flow flow(Topology topology, Receiver receiver, String... routes) {
    return new Network(simulator, topology)
        .connect(new Probe("p", Stream.of(routes).map(Route::parse).toList()), 125, receiver);
  }

  private static Topology star(Attribute attribute, double... values) {
    return new Topology(
        IntStream.range(0, values.length)
            .mapToObj(
                i -> new Link("hub", "n" + i).with(Attribute.LOSS, 0).with(attribute, values[i]))
            .toList(),
        false);
  }

  private static void assertFrequencies(int[] counts, double[] chances) {
    int n = Arrays.stream(counts).sum();
    for (int i = 0; i < counts.length; i++) {
      assertThat((double) counts[i] / n)
          .isCloseTo(chances[i], within(1e-12 + 4 * Math.sqrt(chances[i] * (1 - chances[i]) / n)));
    }
  }

  @Test
  void packetsAreStoredAndForwardedOneAtATime() {
    List<Long> times = new ArrayList<>();
    Flow flow =
        flow(
            star(Attribute.RATE, 1e6, 1e5),
            (seq, receiver, flipped) -> times.add(simulator.now()),
            "n0>hub>n1");
    flow.send(0);
    flow.send(1);
    simulator.run();
    // 1,000 bits take 1 ms and then 10 ms, and each link adds 1 ms.
    assertThat(times).containsExactly(13_000_000L, 23_000_000L);
  }

  @Test
  void multicastReceiversShareTheFateOfSharedLinks() {
    int[] outcome = new int[1];
    Flow flow =
        flow(
            star(Attribute.LOSS, 0.3, 0.2, 0.5),
            (seq, receiver, flipped) -> outcome[0] |= 1 << receiver,
            "n0>hub>n1",
            "n0>hub>n2");
    assertFrequencies(
        outcomes(4, outcome, flow::send),
        new double[] {0.3 + 0.7 * 0.2 * 0.5, 0.7 * 0.8 * 0.5, 0.7 * 0.2 * 0.5, 0.7 * 0.8 * 0.5});
  }

  @Test
  void qubitsMeasureAsTheStateVectorSays() {
    double[] flips = {0.4, 0.1, 0.35, 0.8};
    int[] outcome = new int[1];
    Flow flow =
        flow(
            star(Attribute.FLIP, flips),
            (seq, receiver, flipped) -> outcome[0] |= flipped ? 1 << receiver : 0,
            "n0>hub>n1",
            "n0>hub>n2",
            "n0>hub>n3");
    double[] chances = new double[8];
    for (int errors = 0; errors < 16; errors++) {
      double weight = 1;
      for (int link = 0; link < 4; link++) {
        weight *= (errors >> link & 1) == 1 ? flips[link] : 1 - flips[link];
      }
      double[] state = circuit(errors);
      for (int i = 0; i < 8; i++) {
        chances[i] += weight * state[i] * state[i];
      }
    }
    assertFrequencies(outcomes(8, outcome, flow::sendQubit), chances);
  }

  /**
   * The amplitudes of three qubits after the circuit, with an X gate on each link set in {@code
   * errors}.
   */
  private static double[] circuit(int errors) {
    double[] plus = hadamard(new double[] {1, 0, 0, 0, 0, 0, 0, 0});
    double[] atHub = hadamard(permute(plus, basis -> basis ^ (errors & 1)));
    double[] fanned = permute(atHub, basis -> (basis & 1) == 1 ? basis ^ 0b110 : basis);
    return permute(fanned, basis -> basis ^ (errors >> 1));
  }

  private static double[] hadamard(double[] state) {
    return IntStream.range(0, 8)
        .mapToDouble(i -> (state[i & ~1] + ((i & 1) == 0 ? 1 : -1) * state[i | 1]) / Math.sqrt(2))
        .toArray();
  }

  private static double[] permute(double[] state, IntUnaryOperator involution) {
    return IntStream.range(0, 8).mapToDouble(i -> state[involution.applyAsInt(i)]).toArray();
  }

  private int[] outcomes(int kinds, int[] outcome, LongConsumer send) {
    int[] counts = new int[kinds];
    for (int seq = 0; seq < 100_000; seq++) {
      outcome[0] = 0;
      send.accept(seq);
      simulator.run();
      counts[outcome[0]]++;
    }
    return counts;
  }
}
