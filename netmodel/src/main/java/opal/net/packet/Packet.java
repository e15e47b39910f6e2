package opal.net.packet;

import opal.net.payload.Payload;
import opal.sim.Timer;
import org.jspecify.annotations.Nullable;

/** A packet in flight, and the event of its reaching the end of its hop. Packets are pooled. */
final class Packet extends Timer {
  Hop hop;
  long seq;
  @Nullable Payload payload;
  @Nullable Packet nextFree;

  Packet(Hop hop) {
    this.hop = hop;
  }

  @Override
  protected void fire() {
    hop.channel.arrive(this);
  }
}
