package opal.agent.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.trace.Delivery;
import org.junit.jupiter.api.Test;

/** The agent's loop, over sources that stand for a program that plays the network. */
class AgentLoopTest {
  private static final Scheduler IN_TURN = view -> (int) (view.sent() % 2);

  /** What the sink saw of a packet. */
  private record Seen(long seq, int probe, long sentAt, boolean arrived) {}

  private final Lab lab = new Lab("ab bc", new double[] {0, 0}, "ab abc");
  private final List<Seen> seen = new ArrayList<>();
  private Learner learner;
  private AgentLoop loop;

  /** Opens a record for every probe, and leaves the outcomes to the test. */
  private final OutcomeSource opening =
      (batch, size) -> {
        for (int i = 0; i < size; i++) {
          loop.open(batch[i], 0);
        }
      };

  private void begin(Scheduler scheduler, StopRule stop) {
    learner = lab.learner(lab.designer(), scheduler, stop, 1);
    loop = new AgentLoop(learner);
    loop.subscribe(each -> {
      assertThat(learner.resolved()).isEqualTo(each.seq() + 1);
      seen.add(new Seen(each.seq(), each.probe(), each.sentAt(), each.delivered(0)));
    });
  }

  private void report(long seq, boolean arrived) {
    Delivery delivery = loop.find(seq);
    loop.close(arrived ? delivery.arrive(0, 1, false) : delivery);
  }

  @Test
  void probesTakenOneAtATimeAreResolvedInOrderUpToTheBudget() {
    begin(IN_TURN, StopRule.budget(2));
    loop.openNext(5).arrive(0, 6, false);
    loop.openNext(7);
    assertThat(loop.openNext(9)).isNull();
    while (!loop.idle()) {
      assertThat(loop.resolveOldest()).isFalse();
    }
    assertThat(seen).containsExactly(new Seen(0, 0, 5, true), new Seen(1, 1, 7, false));
    assertThat(loop.find(1)).isNull();
  }

  @Test
  void outcomesInAnyOrderAreResolvedInTheOrderOfSending() {
    begin(IN_TURN, StopRule.budget(1000));
    var random = new Random(1);
    List<Long> open = new ArrayList<>();
    long sent = 0;
    do {
      for (int size = loop.send(opening, 0, 0, 1 + random.nextInt(60)); size > 0; size--) {
        open.add(sent++);
      }
      Collections.shuffle(open, random);
      for (int count = Math.min(20, open.size()); count > 0; count--) {
        long seq = open.remove(0);
        // The second probe has the odd numbers, and loses every fourth of its packets.
        report(seq, seq % 8 != 1);
      }
      loop.resolve();
      assertThat(learner.resolved())
          .isEqualTo(open.stream().mapToLong(Long::longValue).min().orElse(sent));
    } while (sent < 1000 || !open.isEmpty());
    assertThat(seen)
        .isEqualTo(
            LongStream.range(0, 1000)
                .mapToObj(seq -> new Seen(seq, (int) (seq % 2), 0, seq % 8 != 1))
                .toList());
    assertThat(learner.estimate()).containsExactly(new double[] {0, 0.25}, within(1e-6));
  }

  @Test
  void onlyAnOpenRecordIsFound() {
    begin(IN_TURN, StopRule.budget(10));
    loop.send(opening, 0, 0, 3);
    report(0, true);
    report(2, true);
    loop.resolve();
    assertThat(LongStream.range(-1, 5).filter(seq -> loop.find(seq) != null)).containsExactly(1L);
    assertThat(loop.oldest().seq()).isEqualTo(1);
  }

  @Test
  void theStopRuleCutsABatchShort() {
    begin(IN_TURN, StopRule.budget(7));
    assertThat(loop.send(opening, 0, 0, 5)).isEqualTo(5);
    assertThat(loop.send(opening, 0, 0, 5)).isEqualTo(2);
    assertThat(loop.send((batch, size) -> loop.open(-1, 0), 0, 0, 5)).isZero();

    // Of the times 60, 70, ... four come before the duration.
    begin(IN_TURN, new StopRule(StopRule.NONE, 100, 0));
    assertThat(loop.send(opening, 60, 10, 9)).isEqualTo(4);
  }

  @Test
  void aSourceMayReorderABatchAndWhatItLeavesOutReturnsToTheBudget() {
    begin(IN_TURN, StopRule.budget(4));
    loop.send(
        (batch, size) -> {
          assertThat(batch).startsWith(0, 1, 0, 1);
          loop.close(loop.open(1, 10));
          loop.close(loop.open(1, 20).arrive(0, 25, false));
          assertThatThrownBy(() -> loop.open(1, 25)).isInstanceOf(IllegalStateException.class);
          loop.close(loop.open(0, 30));
        },
        0,
        0,
        4);
    loop.resolve();
    assertThat(seen)
        .containsExactly(
            new Seen(0, 1, 10, false), new Seen(1, 1, 20, true), new Seen(2, 0, 30, false));
    assertThat(learner.view().inFlight(0)).isZero();
    assertThat(loop.send(opening, 0, 0, 4)).isEqualTo(1);
  }

  @Test
  void aResumedRunNumbersAndSpendsOnFromItsEarlierOutcomes() {
    List<Long> asked = new ArrayList<>();
    begin(
        view -> {
          asked.add(view.sent());
          return 0;
        },
        StopRule.budget(3));
    var earlier = new Delivery();
    loop.restore(earlier.start(0, 1, 1, 10).arrive(0, 15, false));
    loop.restore(earlier.start(1, 0, 1, 20));
    loop.resolve();
    assertThat(loop.send(opening, 0, 0, 5)).isEqualTo(1);
    report(2, true);
    loop.resolve();
    assertThat(seen)
        .containsExactly(
            new Seen(0, 1, 10, true), new Seen(1, 0, 20, false), new Seen(2, 0, 0, true));
    assertThat(asked).containsExactly(0L, 2L);
  }

  @Test
  void lateLossesThatUndoThePrecisionAskForMoreProbes() {
    begin(IN_TURN, new StopRule(StopRule.NONE, StopRule.NONE, 0.05));
    loop.send(opening, 0, 0, 20_000);
    var random = new Random(1);
    long seq = 0;
    while (!learner.precise()) {
      report(seq++, random.nextDouble() < 0.8);
      assertThat(loop.resolve()).isFalse();
    }
    assertThat(loop.send(opening, 0, 0, 1)).isZero();
    while (seq < 20_000) {
      report(seq++, false);
    }
    assertThat(loop.resolve()).isTrue();
    assertThat(loop.send(opening, 0, 0, 1)).isEqualTo(1);
  }

  @Test
  void theSameLoopEstimatesLossOverRealSockets() throws IOException {
    begin(IN_TURN, StopRule.budget(400));
    try (var socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      OutcomeSource loopback =
          (batch, size) -> {
            for (int i = 0; i < size; i++) {
              Delivery delivery = loop.open(batch[i], 0);
              if (delivery.seq() % 8 != 1) {
                loop.find(echo(socket, delivery.seq())).arrive(0, 1, false);
              }
              loop.close(delivery);
            }
          };
      while (loop.send(loopback, 0, 0, 16) > 0) {
        loop.resolve();
      }
    }
    assertThat(learner.resolved()).isEqualTo(400);
    assertThat(learner.estimate()).containsExactly(new double[] {0, 0.25}, within(1e-6));
  }

  /** Sends a number from a socket to itself, and reads it back. */
  private static long echo(DatagramSocket socket, long seq) {
    byte[] bytes = ByteBuffer.allocate(8).putLong(seq).array();
    var received = new DatagramPacket(new byte[8], 8);
    try {
      socket.send(new DatagramPacket(bytes, 8, socket.getLocalSocketAddress()));
      socket.receive(received);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBuffer.wrap(received.getData()).getLong();
  }
}
