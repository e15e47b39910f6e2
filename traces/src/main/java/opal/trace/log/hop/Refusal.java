package opal.trace.log.hop;

import java.util.regex.Pattern;

/** The error with which a router answered a report's probes. */
public enum Refusal {
  /** There was none. */
  NONE,
  /** An error such as "host unreachable". */
  UNREACHABLE,
  /** "Administratively prohibited", which a filter sends. */
  PROHIBITED;

  private static final Pattern FILTER = Pattern.compile("!?(?:[AXZ]|<?(?:9|10|13)>?)");

  /** The error that a tool marks by a letter or by its ICMP code, as in {@code !X}. */
  public static Refusal of(String mark) {
    return FILTER.matcher(mark).matches() ? PROHIBITED : UNREACHABLE;
  }
}
