package opal.net.packet;

import org.jspecify.annotations.Nullable;

/** One step of a flow: the channel to cross, and what the router at its far end does next. */
final class Hop {
  final Flow flow;
  final Channel channel;

  /** The index of the route that ends here, or -1. */
  final int receiver;

  /** The first of the hops that follow. */
  @Nullable Hop next;

  /** The next of the hops that leave the same router. */
  @Nullable Hop sibling;

  /** The nanoseconds that the flow's packets take to send on the channel. */
  final long transmission;

  /** How many hops lie before this one. */
  int depth;

  Hop(Flow flow, Channel channel, int receiver) {
    transmission = channel.transmission(flow.bytes());
    this.flow = flow;
    this.channel = channel;
    this.receiver = receiver;
  }
}
