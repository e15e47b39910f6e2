package opal.trace.log.mtr;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.text.Limits;
import opal.text.Names;
import opal.text.Units;
import opal.trace.Delivery;
import opal.trace.PacketKind;
import opal.trace.log.hop.Commands;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Probing;
import opal.trace.log.hop.Refusal;
import opal.trace.log.hop.Tally;
import opal.trace.log.hop.Timings;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/** The report that is being read, and how mtr writes a hop in any of its forms. */
final class MtrReport {
  private static final Pattern NAME_AND_ADDRESS = Pattern.compile("(\\S++) \\((\\S*?)(\\))?");

  /** mtr drops the digits beyond a thousandth of a per cent before it rounds. */
  private static final double TRUNCATION = 1e-5;

  /** A report without hops, as when not even the first answered. Others give its size. */
  private record Unanswered(Probing probing, long time) {}

  private final LogRecorder log;
  private final List<Unanswered> unanswered = new ArrayList<>();
  private final HopReports reports;
  private final List<Hop> hops = new ArrayList<>();
  private String sender = "";
  private String target = "";
  private long time = Delivery.UNKNOWN;
  private PacketKind kind = PacketKind.UNKNOWN;
  private boolean open;
  private boolean spoilt;
  private boolean lastWasEmpty;

  /** The probes to a hop in the latest report that had one. */
  private long cycles;

  MtrReport(LogRecorder log, HopReports reports) {
    this.log = log;
    this.reports = reports;
  }

  /** Reads a hop's name. In place of one, mtr may print ??? or an error in brackets. */
  static Hop.Name name(String host, boolean cut) {
    Matcher both = NAME_AND_ADDRESS.matcher(host);
    if (both.matches()) {
      return new Hop.Name(
          both.group(3) == null || both.group(2).isEmpty()
              ? List.of(both.group(1))
              : List.of(both.group(2), both.group(1)),
          false);
    }
    return host.isEmpty() || host.equals("???") || host.startsWith("(") || host.contains(" ")
        ? Hop.Name.SILENT
        : new Hop.Name(List.of(host), cut);
  }

  /**
   * Reads a hop's counts. Drop and Rcv are exact where Loss% is rounded, but mtr cuts off the
   * digits that overflow their columns, so they count only if Loss% agrees.
   *
   * @param cell gives a column's text, or an empty one
   * @param leastDecimals the decimals that Loss% has even if they are not written
   */
  static Tally tally(UnaryOperator<String> cell, int leastDecimals) {
    if (cell.apply("Snt").isEmpty()) {
      throw new InputException("the report has no Snt column; add S to the fields of mtr -o");
    }
    long sent = Units.count(cell.apply("Snt"));
    List<Long> lost = new ArrayList<>();
    if (!cell.apply("Rcv").isEmpty()) {
      lost.add(sent - Units.count(cell.apply("Rcv")));
    }
    if (!cell.apply("Drop").isEmpty()) {
      lost.add(Units.count(cell.apply("Drop")));
    }
    String percent = cell.apply("Loss%").replace("%", "").replace(',', '.');
    if (percent.isEmpty()) {
      if (lost.isEmpty()) {
        throw new InputException("a hop has no value for Loss%, Drop or Rcv");
      }
      return Tally.exact(sent, lost.getFirst());
    }
    if (!percent.matches("[\\d.eE+-]{1,30}")) {
      throw new InputException("Loss% is " + Names.quote(cell.apply("Loss%")) + ", not a number");
    }
    int point = percent.indexOf('.');
    int decimals = Math.max(leastDecimals, point < 0 ? 0 : percent.length() - point - 1);
    double half = 0.005 * StrictMath.pow(10, -decimals);
    Tally rounded = Tally.rounded(sent, Units.fraction(percent + "%"), half + TRUNCATION, half);
    // Loss% leaves out a probe that is still in flight.
    return lost.stream()
        .filter(count -> count >= rounded.least() - 1 && count <= rounded.most() + 1)
        .findFirst()
        .map(count -> Tally.exact(sent, count))
        .orElse(rounded);
  }

  /**
   * Reads a hop's line.
   *
   * @param cell gives a column's text, or an empty one
   * @param leastDecimals the decimals that the times have even if they are not written
   */
  static Hop hop(
      int place, Hop.Name name, Tally tally, UnaryOperator<String> cell, int leastDecimals) {
    DelaySummary times =
        DelaySummary.parse(
            cell.apply("Best"),
            cell.apply("Avg"),
            cell.apply("Wrst"),
            cell.apply("StDev"),
            leastDecimals);
    return new Hop(place, List.of(name), tally, Timings.of(times.of(tally.sent() - tally.lost())));
  }

  /** Ends the report before it, and begins one. The names may be empty, and the time unknown. */
  void begin(LogLine line, String source, String newTarget, long newTime) {
    close(true);
    spoilt = false;
    sender = log.sender(line.host(), source);
    target = newTarget;
    time = newTime;
    kind = new PacketKind(Commands.protocol(line.command(), "mtr"), 0);
    open = true;
  }

  /** Gives the present report's packet size, as mtr wrote it. */
  void size(String bytes) {
    kind = LogRecorder.kind(kind.protocol(), bytes);
  }

  private Probing probing() {
    return new Probing(sender, Hop.Name.of("", target), Probing.Method.REPORT, kind, "");
  }

  /** Adds routers that answered at the last place too. */
  void addToLast(List<Hop.Name> others) {
    hops.add(hops.removeLast().with(others));
    Limits.check(hops.getLast().names().size(), Hop.MOST, "addresses at one hop");
    log.notice(
        "some hops answered from several addresses, by equal-cost paths or after a route change;"
            + " mtr does not say which of them lost probes");
  }

  /** Gives the present report the sender that its lost header would have named. */
  void nameSender(LogLine line, String source) {
    sender = log.sender(line.host(), source);
  }

  /** Whether a hop at this place goes on with the present report. */
  boolean continuesAt(int place) {
    return open && place > hops();
  }

  /** The place of the last hop so far. */
  int hops() {
    return hops.isEmpty() ? 0 : hops.get(hops.size() - 1).place();
  }

  void add(Hop hop) {
    hops.add(hop);
    Limits.check(hops.size(), Hop.MOST, "hops in a report");
    cycles = hops.get(0).tally().sent();
    if (hop.names().stream().anyMatch(Hop.Name::cut)) {
      log.notice(
          "mtr has cut some names short, so different routers or targets may look like one; use"
              + " mtr -w");
    }
  }

  /** A line of the report could not be read, so a lack of hops does not mean a lack of answers. */
  void spoil() {
    spoilt = true;
  }

  /** Ends the report. One without hops may just be cut off, unless the one before had none. */
  void end() {
    close(lastWasEmpty);
  }

  private void close(boolean whole) {
    if (open && hops.isEmpty() && !spoilt && whole) {
      unanswered.add(new Unanswered(probing(), time));
      Limits.check(unanswered.size(), Limits.PROBES, "reports before the first that lists a hop");
    }
    lastWasEmpty = open && hops.isEmpty();
    if (cycles > 0) {
      List<Hop> silent = List.of(new Hop(1, Hop.Name.SILENT, Tally.exact(cycles, cycles)));
      unanswered.forEach(each -> reports.add(each.probing, each.time, silent, Refusal.NONE));
      unanswered.clear();
    }
    reports.add(probing(), time, hops, Refusal.NONE);
    hops.clear();
    open = false;
  }
}
