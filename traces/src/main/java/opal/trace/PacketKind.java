package opal.trace;

import java.util.Locale;

/**
 * What a log says of its packets. A network may treat each kind differently.
 *
 * @param protocol such as {@code ICMP} or {@code UDP}, or empty if it is not known
 * @param size in bytes as the tool counts them, or 0 if it is not known
 */
public record PacketKind(String protocol, int size) {
  /** Packets of which the log says nothing. */
  public static final PacketKind UNKNOWN = new PacketKind("", 0);

  /**
   * {@return whether both protocols are known, and differ}
   *
   * @param other another kind
   */
  public boolean hasOtherProtocol(PacketKind other) {
    return !protocol.isEmpty() && !other.protocol.isEmpty() && !protocol.equals(other.protocol);
  }

  /**
   * {@return whether these packets are at least twice as large} Tools count different headers, so a
   * smaller difference may be none.
   *
   * @param other another kind
   */
  public boolean isMuchLarger(PacketKind other) {
    return other.size > 0 && size >= 2L * other.size;
  }

  /** Such as {@code 1,400-byte ICMP}. */
  @Override
  public String toString() {
    return ((size > 0 ? String.format(Locale.ROOT, "%,d-byte ", size) : "") + protocol).strip();
  }
}
