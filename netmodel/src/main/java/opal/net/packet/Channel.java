package opal.net.packet;

import java.util.SplittableRandom;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Simulator;
import opal.sim.Time;

/**
 * One direction of a link. It sends packets one at a time, in order, and drops some at the far end.
 */
final class Channel {
  private final Simulator simulator;
  private final PacketPool pool;
  private final Router router;
  private final long delay;
  private final double nanosecondsPerByte;
  private final double flip;
  private final SplittableRandom random;
  private final ErrorModel errors;
  private long busyUntil;

  Channel(Simulator simulator, PacketPool pool, Router router, Link link) {
    this.simulator = simulator;
    this.pool = pool;
    this.router = router;
    delay = (long) link.get(Attribute.DELAY);
    nanosecondsPerByte = 8.0 * Time.SECOND / link.get(Attribute.RATE);
    flip = link.get(Attribute.FLIP);
    random = simulator.random("link " + link.source() + ">" + link.target());
    errors = ErrorModel.bernoulli(link.get(Attribute.LOSS), random);
  }

  void transmit(Packet packet) {
    long now = simulator.now();
    busyUntil =
        Math.max(now, busyUntil) + (long) (packet.hop.flow.bytes * nanosecondsPerByte + 0.5);
    simulator.schedule(busyUntil - now + delay, packet);
  }

  void arrive(Packet packet) {
    if (errors.drops(simulator.now())) {
      pool.release(packet);
      return;
    }
    if (packet.qubit != null && random.nextDouble() < flip) {
      packet.qubit = packet.qubit.flip();
    }
    router.receive(packet);
  }
}
