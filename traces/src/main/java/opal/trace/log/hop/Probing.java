package opal.trace.log.hop;

import opal.trace.PacketKind;

/**
 * What a tool was asked to do.
 *
 * @param sender the node that sent the probes
 * @param target what it was aimed at, which has no aliases if the log does not say
 * @param method what its counts mean
 * @param kind its packets
 * @param flow what it kept fixed for routers to hash, or empty if the log does not say
 */
public record Probing(String sender, Hop.Name target, Method method, PacketKind kind, String flow) {
  /** How a tool probes. */
  public enum Method {
    /** Many probes to each hop at a steady pace, as mtr sends. */
    REPORT,
    /** A burst of a few probes to each hop, as traceroute sends. */
    TRACE,
    /** A route whose lost probes the tool does not tell. */
    UNCOUNTED
  }

  Probing with(Method other) {
    return new Probing(sender, target, other, kind, flow);
  }
}
