package opal.net.tcp;

import static opal.net.tcp.Testbed.ENDLESS;
import static opal.net.tcp.Testbed.PAYLOAD;
import static opal.net.tcp.Testbed.RTT;
import static opal.net.tcp.Testbed.SIZE;
import static opal.sim.Time.MILLISECOND;
import static opal.sim.Time.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import opal.net.app.Application;
import opal.net.app.CongestionControl;
import opal.net.app.Connection;
import opal.net.app.Message;
import opal.net.app.Node;
import opal.net.host.FlowTotals;
import opal.net.packet.Fate;
import opal.net.packet.PacketEvent;
import opal.net.topology.Attribute;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TcpTransferTest {
  /** Keeps to one window and one threshold, and notes whether each loss was a timeout. */
  private record Fixed(double window, double threshold, List<Boolean> losses)
      implements CongestionControl {
    Fixed(double window, double threshold) {
      this(window, threshold, new ArrayList<>());
    }

    @Override
    public double increaseWindow(Connection tcp, int acked) {
      return window;
    }

    @Override
    public double slowStartThreshold(Connection tcp, boolean timeout) {
      losses.add(timeout);
      return threshold;
    }
  }

  /** Stands before a receiver, and notes the payload of each segment that reaches it. */
  private record Tap(Application receiver, Map<Long, Integer> payloads) implements Application {
    @Override
    public void start(Node node) {
      receiver.start(node);
    }

    @Override
    public void receive(Node node, Message message) {
      payloads.put(((Segment) message.content()).number(), message.bytes() - TcpTransfer.HEADER);
      receiver.receive(node, message);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 0, 0",
    "1448, 0.5, 0, 0",
    "3000001, 0.02, 0, 0",
    "3000001, 0.2, 0, 0",
    "3000001, 0, 20, 0",
    "3000001, 0, 0, 30",
    "3000001, 0.1, 20, 30"
  })
  void aTransferDeliversExactlyItsBytesAndLeavesNoTimer(
      long bytes, double loss, double jitterMs, long outageSeconds) {
    for (CongestionControl control : List.of(new Reno(), new Cubic(), new Fixed(300, 300))) {
      var bed =
          new Testbed(
              Map.of(
                  Attribute.LOSS,
                  loss,
                  Attribute.JITTER,
                  jitterMs * MILLISECOND,
                  Attribute.RATE,
                  1e7,
                  Attribute.QUEUE,
                  50.0));
      var transfer = new TcpTransfer("a", "b", 0, SIZE, bytes, control);
      var tap = new Tap(transfer.receiver(), new HashMap<>());
      bed.install("b", tap, 0, Long.MAX_VALUE);
      bed.install("a", transfer.sender(), 0, Long.MAX_VALUE);
      if (outageSeconds > 0) {
        bed.simulator.schedule(SECOND, () -> bed.forth.setUp(false));
        bed.simulator.schedule((1 + outageSeconds) * SECOND, () -> bed.forth.setUp(true));
      }
      bed.simulator.runUntil(() -> transfer.totals().goodput() > 0);
      long end = bed.simulator.now();
      long sent = transfer.totals().sent();
      bed.simulator.run();
      bed.hosts.stop();

      assertThat(tap.payloads.values().stream().mapToLong(each -> each).sum()).isEqualTo(bytes);
      assertThat(transfer.totals())
          .isEqualTo(
              new FlowTotals(
                  "a",
                  "b",
                  "tcp",
                  sent,
                  bed.forth.count(false, Fate.DELIVERED),
                  FlowTotals.rate(bytes, end)));
      // Only packets on their way may be left, and without jitter or loss there are none.
      assertThat(bed.simulator.now() - end).isLessThanOrEqualTo(loss + jitterMs > 0 ? 3 * RTT : 0);
    }
  }

  @Test
  void slowStartDoublesAWindowOfTenInEachRoundTrip() {
    for (CongestionControl control : List.of(new Reno(), new Cubic())) {
      var bed = new Testbed();
      TcpTransfer transfer = bed.transfer(ENDLESS, control);
      assertThat(LongStream.range(0, 6).map(round -> bed.sentBy(transfer, round * RTT)))
          .containsExactly(10L, 30L, 70L, 150L, 310L, 630L);
    }
  }

  @Test
  void theLossesOfOneWindowAreRepairedInOneRoundTripAndAnsweredOnce() {
    var bed = new Testbed();
    var control = new Fixed(100, 100);
    TcpTransfer transfer = bed.transfer(110 * PAYLOAD, control);
    Testbed.drop(bed.forth, packet -> packet > 10 && packet < 100 && packet % 3 == 0);
    Testbed.drop(bed.back, ack -> ack > 20 && ack < 60);
    bed.simulator.run();
    assertThat(bed.simulator.now()).isEqualTo(3 * RTT);
    assertThat(control.losses).containsExactly(false);
    assertThat(transfer.totals().sent()).isEqualTo(110 + 30);
  }

  @ParameterizedTest
  @CsvSource({"7, false", "8, true"})
  void aLossNeedsThreeLaterPacketsOrElseATimeout(long lost, boolean timeout) {
    var bed = new Testbed();
    var control = new Fixed(10, 10);
    bed.transfer(10 * PAYLOAD, control);
    Testbed.drop(bed.forth, packet -> packet == lost);
    bed.simulator.run();
    assertThat(control.losses).containsExactly(timeout);
    assertThat(bed.simulator.now()).isEqualTo(2 * RTT + (timeout ? 200 * MILLISECOND : 0));
  }

  @Test
  void aLostRetransmissionIsASecondLossAndNeedsNoTimeout() {
    var bed = new Testbed();
    var control = new Fixed(10, 10);
    TcpTransfer transfer = bed.transfer(100 * PAYLOAD, control);
    // The first two acknowledgements each release a new segment, and the third the lost one.
    Testbed.drop(bed.forth, packet -> packet == 1 || packet == 13);
    bed.simulator.run();
    assertThat(control.losses).containsExactly(false, false);
    assertThat(transfer.totals().sent()).isEqualTo(102);
  }

  @Test
  void theTimeoutStartsAtOneSecondAndDoublesUpToAMinute() {
    var bed = new Testbed(Map.of(Attribute.LOSS, 1.0));
    var control = new Fixed(10, 10);
    List<Long> seconds = new ArrayList<>();
    bed.network.subscribe(event -> {
      if (event.kind() == PacketEvent.Kind.ENQUEUE && event.time() > 0) {
        seconds.add(event.time() / SECOND);
      }
    });
    bed.transfer(ENDLESS, control);
    bed.simulator.runUntil(200 * SECOND);
    assertThat(seconds).containsExactly(1L, 3L, 7L, 15L, 31L, 63L, 123L, 183L);
    assertThat(control.losses).containsExactly(true);
  }

  @Test
  void theTimeoutFollowsTheMeanAndDeviationOfTheRoundTrips() {
    var rtt = new RttEstimator();
    rtt.sample(800 * MILLISECOND);
    assertThat(rtt.timeout()).isEqualTo((800 + 4 * 400) * MILLISECOND);
    rtt.backOff();
    rtt.sample(720 * MILLISECOND);
    assertThat(rtt.timeout()).isEqualTo((790 + 4 * 320) * MILLISECOND);
    assertThat(rtt.least()).isEqualTo(720 * MILLISECOND);
  }

  @Test
  void aLongSteadyRoundTripCausesNoTimeout() {
    var bed = new Testbed(Map.of(Attribute.DELAY, 300.0 * MILLISECOND));
    var control = new Fixed(50, 50);
    bed.transfer(ENDLESS, control);
    Testbed.drop(bed.forth, packet -> packet % 500 == 0);
    bed.simulator.runUntil(100 * SECOND);
    assertThat(control.losses).containsOnly(false);
  }

  @Test
  void reorderingIsSoonToldFromLoss() {
    var bed = new Testbed(Map.of(Attribute.JITTER, 2.0 * MILLISECOND));
    var control = new Fixed(100, 100);
    bed.transfer(5000 * PAYLOAD, control);
    bed.simulator.runUntil(5 * RTT);
    control.losses.clear();
    Testbed.drop(bed.forth, packet -> packet % 1000 == 0);
    bed.simulator.run();
    assertThat(control.losses).containsExactly(false, false, false, false);
  }

  @Test
  void goodputCoversOnlyTheSendersOwnTime() {
    var bed = new Testbed();
    TcpTransfer transfer =
        bed.transfer(ENDLESS, new Fixed(10, 10), SECOND, SECOND + 10 * RTT + RTT / 4);
    TcpTransfer tooLate = bed.transfer(ENDLESS, new Reno(), 9 * SECOND, Long.MAX_VALUE);
    bed.simulator.runUntil(5 * SECOND);
    bed.hosts.stop();
    assertThat(transfer.totals().delivered()).isEqualTo(110);
    assertThat(transfer.totals().goodput())
        .isCloseTo(100 * PAYLOAD * 8 / 1.025, withinPercentage(1e-9));
    assertThat(tooLate.totals().goodput()).isNaN();
  }

  @Test
  void theReceiveWindowBoundsAnyCongestionWindow() {
    var bed = new Testbed();
    TcpTransfer transfer = bed.transfer(ENDLESS, new Fixed(1e300, 1e300));
    assertThat(bed.sentBy(transfer, 2 * RTT)).isEqualTo(10 + 2 * Connection.RECEIVE_WINDOW);
    // Behind a hole, the receiver has no room for more.
    Testbed.drop(bed.forth, packet -> packet == 1);
    assertThat(bed.sentBy(transfer, 3 * RTT)).isEqualTo(11 + 2 * Connection.RECEIVE_WINDOW);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 0.99, -1})
  void anAbsurdWindowOrThresholdIsRefused(double value) {
    Map.of("window", new Fixed(value, 10), "threshold", new Fixed(10, value))
        .forEach((name, control) -> {
          var bed = new Testbed();
          bed.transfer(100 * PAYLOAD, control);
          Testbed.drop(bed.forth, packet -> packet == 5);
          assertThatIllegalStateException()
              .isThrownBy(bed.simulator::run)
              .withMessageContaining("on a, gave a " + name + " of " + value);
        });
  }

  @ParameterizedTest
  @CsvSource({"a, 1500, 1, target", "b, 52, 1, size", "b, 65536, 1, size", "b, 1500, 0, bytes"})
  void aTransferThatCannotBeMadeIsRefused(String target, int size, long bytes, String name) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new TcpTransfer("a", target, 0, size, bytes, new Reno()))
        .withMessageStartingWith(name);
  }
}
