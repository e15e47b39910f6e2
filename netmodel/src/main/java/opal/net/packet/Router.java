package opal.net.packet;

import org.jspecify.annotations.Nullable;

/**
 * Hands a packet to the application if its route ends here, and forwards a copy down each branch.
 */
final class Router {
  private final PacketPool pool;

  Router(PacketPool pool) {
    this.pool = pool;
  }

  void receive(Packet packet) {
    Hop hop = packet.hop;
    long seq = packet.seq;
    Qubit qubit = packet.qubit;
    if (hop.receiver >= 0) {
      hop.flow.application.receive(seq, hop.receiver, qubit != null && qubit.measure());
    }
    if (hop.next == null) {
      pool.release(packet);
    } else if (qubit != null) {
      pool.release(packet);
      forward(hop.next, seq, qubit.hadamard());
    } else {
      packet.hop = hop.next;
      hop.next.channel.transmit(packet);
      forward(hop.next.sibling, seq, null);
    }
  }

  /**
   * A qubit takes the first branch itself, and controls a CNOT on a fresh |0⟩ for each other one.
   */
  void forward(@Nullable Hop first, long seq, @Nullable Qubit qubit) {
    for (Hop hop = first; hop != null; hop = hop.sibling) {
      hop.channel.transmit(
          pool.take(hop, seq, qubit == null || hop == first ? qubit : qubit.control(Qubit.ZERO)));
    }
  }

  void discard(Packet packet) {
    pool.release(packet);
  }
}
