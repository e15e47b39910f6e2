package opal.scenario.live.fping;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import opal.sim.Time;
import opal.text.Names;

/**
 * The commands given to fping, and how its answers are read.
 *
 * <p>A round lists a target once for every packet and asks for a count of 1. fping then sends in
 * the order of the list, at even gaps, and ends with a row for each entry and with its totals.
 */
final class Fping {
  /** The round-trip time of a packet that got no reply. */
  static final long LOST = -1;

  /** Asks for the version, and sends nothing. */
  static final List<String> VERSION = List.of("fping", "-v");

  private static final Pattern MAJOR = Pattern.compile("fping: Version (\\d{1,4})\\.\\S+");
  private static final Pattern ROW =
      Pattern.compile("(?m)^(\\S+) +: (-|\\d{1,9}(?:\\.\\d+)?(?:e\\+\\d\\d)?)\\r?$");
  private static final Pattern TIMEOUTS =
      Pattern.compile("(?m)^ *(\\d{1,9}) timeouts \\(waiting for response\\)");

  /** A sender's output that cannot be trusted. */
  static class Failure extends Exception {
    private static final long serialVersionUID = 1;

    Failure(String cause) {
      super(cause);
    }
  }

  /** A whole answer, in which some of the packets that seem lost never left the sender. */
  static final class Unsent extends Failure {
    private static final long serialVersionUID = 1;

    final long[] times;
    final long packets;

    Unsent(long[] times, long packets, List<String> unanswered) {
      super(
          "fping could not send "
              + packets
              + " of "
              + Names.count(times.length, "packet")
              + ", among those to "
              + Names.some(unanswered, 3)
              + "; see to the sender's interface, routes and firewall");
      this.times = times;
      this.packets = packets;
    }
  }

  private Fping() {}

  /** The bytes of the IP and ICMP headers of a ping to an address. */
  static int headers(String address) {
    return address.contains(":") ? 48 : 28;
  }

  /** What is wrong with a sender, judged by how {@link #VERSION} ended there. */
  static Optional<String> fault(Subprocess.Exit exit) {
    if (exit.status() != 0) {
      return Optional.of(exit.cause());
    }
    Matcher version = MAJOR.matcher(exit.output());
    if (!version.find()) {
      return Optional.of("fping -v printed no version");
    }
    // Earlier versions do not count each packet's timeout, so an unsent packet would pass for lost.
    return Integer.parseInt(version.group(1)) < 5
        ? Optional.of(version.group() + " is too old; 5.0 or later is needed")
        : Optional.empty();
  }

  /**
   * The command that sends one packet of some bytes to each address in turn. Times are in
   * nanoseconds.
   */
  static List<String> command(List<String> addresses, long gap, long timeout, int bytes) {
    int headers = addresses.stream().mapToInt(Fping::headers).max().orElseThrow();
    List<String> words = new ArrayList<>(List.of("fping", "-C", "1", "-r", "0", "-q", "-s"));
    words.addAll(
        List.of(
            "-b",
            Integer.toString(bytes - headers),
            "-t",
            milliseconds(timeout),
            "-i",
            milliseconds(gap)));
    words.addAll(addresses);
    return words;
  }

  private static String milliseconds(long nanoseconds) {
    return BigDecimal.valueOf(nanoseconds, 6)
        .setScale(3, RoundingMode.UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  /**
   * Each packet's round-trip time in nanoseconds, or {@link #LOST}. Only a whole answer is taken.
   */
  static long[] read(Subprocess.Exit exit, List<String> addresses) throws Failure {
    Matcher timeouts = TIMEOUTS.matcher(exit.output());
    // Status 1 only says that some packet got no reply.
    if (exit.status() < 0 || exit.status() > 1 || !timeouts.find()) {
      throw new Failure(exit.status() == 0 ? "fping's output is cut off" : exit.cause());
    }
    long[] times = new long[addresses.size()];
    Matcher row = ROW.matcher(exit.output());
    for (int packet = 0; packet < times.length; packet++) {
      if (!row.find() || !row.group(1).equals(addresses.get(packet))) {
        throw new Failure("fping did not report on every packet");
      }
      times[packet] =
          row.group(2).equals("-")
              ? LOST
              : Math.round(Double.parseDouble(row.group(2)) * Time.MILLISECOND);
    }
    // A packet that the sender's kernel refused has the same row as a lost one, but no timeout.
    long unsent =
        Arrays.stream(times).filter(time -> time == LOST).count()
            - Long.parseLong(timeouts.group(1));
    if (unsent > 0) {
      throw new Unsent(
          times,
          unsent,
          IntStream.range(0, times.length)
              .filter(packet -> times[packet] == LOST)
              .mapToObj(addresses::get)
              .distinct()
              .toList());
    }
    return times;
  }
}
