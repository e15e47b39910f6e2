package opal.agent.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import opal.agent.Lab;
import opal.agent.schedule.Learner;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.traffic.Arrivals;
import opal.sim.Event;
import opal.sim.Time;
import org.junit.jupiter.api.Test;

/** The agent's loop on the wall clock, with datagrams on loopback in place of the simulator. */
class RealTransportTest {
  /** Runs tasks on one thread of its own. */
  private static final class WallClock implements Clock {
    final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    final CountDownLatch stopped = new CountDownLatch(1);
    private final long start = System.nanoTime();

    @Override
    public long now() {
      return System.nanoTime() - start;
    }

    @Override
    public Alarm alarm(Event task) {
      return delay -> thread.schedule(task::fire, delay, TimeUnit.NANOSECONDS);
    }

    @Override
    public void stop() {
      stopped.countDown();
    }
  }

  /** Sends each packet to itself, except every fourth of the second probe, and reads it back. */
  private static final class Loopback implements Transport {
    private final DatagramSocket socket;
    private final Clock clock;
    private Listener listener;
    private int ofSecond;

    Loopback(DatagramSocket socket, Clock clock) {
      this.socket = socket;
      this.clock = clock;
    }

    @Override
    public void listen(Listener given) {
      listener = given;
    }

    @Override
    public void send(int probe, long seq) {
      if (probe == 1 && ofSecond++ % 4 == 0) {
        return;
      }
      // Arrivals are dated at their sending, so that no stall of the machine makes one late.
      long time = clock.now() - Time.SECOND;
      var received = new DatagramPacket(new byte[8], 8);
      try {
        socket.send(
            new DatagramPacket(
                ByteBuffer.allocate(8).putLong(seq).array(), 8, socket.getLocalSocketAddress()));
        socket.receive(received);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      listener.arrived(ByteBuffer.wrap(received.getData()).getLong(), 0, Math.max(0, time), false);
    }
  }

  @Test
  void theSameLoopEstimatesLossOverRealSockets() throws Exception {
    var lab = new Lab("ab bc", new double[] {0, 0}, "ab abc");
    Learner learner = lab.learner(lab.designer(), new Uniform(), StopRule.budget(400), 1);
    var clock = new WallClock();
    try (var socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      var agent =
          new AgentNode(
              new Loopback(socket, clock),
              clock,
              learner,
              new Probing(Arrivals.constant(100 * Time.MICROSECOND), 5 * Time.MILLISECOND, 0));
      clock.thread.execute(agent::start);
      assertThat(clock.stopped.await(1, TimeUnit.MINUTES)).isTrue();
    } finally {
      clock.thread.shutdownNow();
    }
    assertThat(learner.resolved()).isEqualTo(400);
    assertThat(learner.estimate()).containsExactly(new double[] {0, 0.25}, within(1e-6));
  }
}
