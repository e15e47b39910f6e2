package opal.trace.log.scan;

import opal.trace.Delivery;

/**
 * A line as its tool wrote it, with what its wrapping told.
 *
 * @param number its number in the file, from 1
 * @param text the tool's own text, trimmed and never empty
 * @param whole whether a line end follows, without which its last number may lack digits
 * @param host the machine that wrote it, or empty
 * @param time its own stamp in nanoseconds, or {@link Delivery#UNKNOWN}
 * @param mark the stamp that stood alone above it, as {@code date} prints one in a loop
 * @param command what was typed at the last prompt above it, or empty
 */
public record LogLine(
    long number, String text, boolean whole, String host, long time, Mark mark, String command) {
  /** No pattern is tried on more characters than this, unless it takes linear time. */
  static final int SHORT = 1000;

  /** A stamp on a line of its own, as it was written and in nanoseconds. */
  public record Mark(String text, long time) {
    static final Mark NONE = new Mark("", Delivery.UNKNOWN);
  }

  /** Its own stamp, or else the one above it, or {@link Delivery#UNKNOWN}. */
  public long timeOrMark() {
    return time == Delivery.UNKNOWN ? mark.time : time;
  }
}
