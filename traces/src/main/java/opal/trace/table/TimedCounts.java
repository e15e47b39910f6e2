package opal.trace.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.text.Names;
import opal.trace.Recording;

/**
 * Passes on the rows of a counts table that has times. A packet that is on its way at the edge of
 * an interval is sent in one row and received in another, where it must not count as lost. So a row
 * waits for the next of its route, and a surplus in either makes up for a loss in the other.
 */
final class TimedCounts {
  /** A row may have this many packets to spare or, if that is more, this part of those sent. */
  private static final long FEW = 5;

  private static final double SMALL_PART = 0.1;
  private static final int MOST_WAITING = 200_000;

  /** Running totals rise in this many rows of a route on end, and in this part of all rows. */
  private static final int LONG_RISE = 4;

  private static final double MOST_ROWS = 0.8;

  private static final class Row {
    final int probe;
    final long time;
    final long sent;
    final long line;
    long received;
    boolean followed;

    /** In how many of its route's rows on end, up to this one, more were sent than before. */
    int rising;

    Row(int probe, long time, long sent, long received, long line) {
      this.probe = probe;
      this.time = time;
      this.sent = sent;
      this.received = received;
      this.line = line;
    }

    void giveSurplusTo(Row other) {
      long moved = Math.max(0, Math.min(received - sent, other.sent - other.received));
      received -= moved;
      other.received += moved;
    }
  }

  private final TextFile file;
  private final Recording recording;
  private final Deque<Row> waiting = new ArrayDeque<>();
  private final Map<Integer, Row> latest = new HashMap<>();
  private long surplus;
  private long steps;
  private long rises;
  private int longestRise;

  TimedCounts(TextFile file, Recording recording) {
    this.file = file;
    this.recording = recording;
  }

  static InputException tooMany(long sent, long received) {
    return new InputException("received (" + received + ") is more than sent (" + sent + ")");
  }

  void add(int probe, long time, long sent, long received, long line) {
    var row = new Row(probe, time, sent, received, line);
    Row before = latest.put(probe, row);
    if (before != null) {
      row.giveSurplusTo(before);
      before.giveSurplusTo(row);
      before.followed = true;
      row.rising = sent > before.sent ? before.rising + 1 : 0;
      steps++;
      rises += row.rising > 0 ? 1 : 0;
      longestRise = Math.max(longestRise, row.rising);
    }
    if (row.received - sent > Math.max(FEW, SMALL_PART * sent)) {
      throw tooMany(sent, received);
    }
    waiting.add(row);
    while (waiting.getFirst().followed || waiting.size() > MOST_WAITING) {
      pass(waiting.remove());
    }
  }

  private void pass(Row row) {
    latest.remove(row.probe, row);
    surplus += Math.max(0, row.received - row.sent);
    try {
      recording.count(row.probe, row.time, row.sent, Math.min(row.sent, row.received));
    } catch (InputException e) {
      throw e.at(file.name() + ":" + row.line);
    }
  }

  /** To be called after the last row. */
  void finish() {
    waiting.forEach(this::pass);
    if (longestRise >= LONG_RISE && rises >= MOST_ROWS * steps) {
      file.notice(
          "sent rises from row to row, as a cumulative counter does. If it is one, packets are"
              + " counted many times; give each interval's own counts");
    }
    if (surplus > 0) {
      file.notice(
          Names.count(surplus, "packet")
              + " more received than sent, which no neighbouring row lacks, cannot be counted");
    }
  }
}
