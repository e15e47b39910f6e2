package opal.net.tcp;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.TreeSet;
import opal.net.app.Connection;
import opal.net.tcp.Ack.Sack;

/**
 * Which of a sender's segments are in flight, which are lost, and which is to be sent next. As in
 * RFC 6675, a packet is lost once three later ones have arrived. Later means sent later, so the
 * same rule finds a lost retransmission. On a path that has reordered packets, it must also be
 * overdue, as in RACK (RFC 8985).
 *
 * <p>A segment costs amortised O(1), and a lost one O(log n) among n that await retransmission.
 */
final class Scoreboard {
  private static final long ACKED = -1;
  private static final long LOST = -2;

  private final long segments;

  /** A ring by segment: the serial of its packet in flight, or {@link #ACKED} or {@link #LOST}. */
  private long[] states = new long[16];

  /** The packets in flight in the order of sending, and some that have since been acknowledged. */
  private final Queue<Segment> packets = new ArrayDeque<>();

  private final NavigableSet<Long> lost = new TreeSet<>();

  /** The serials of the packets that were last taken as lost, and have not turned up. */
  private final NavigableSet<Long> missing = new TreeSet<>();

  /** The three highest serials that have been echoed, highest first. */
  private final long[] echoed = {-1, -1, -1};

  private long firstUnacked;
  private long firstUnsent;
  private long sent;
  private int inFlight;
  private boolean reordered;

  Scoreboard(long segments) {
    this.segments = segments;
  }

  /** How many packets have been sent, which is the next one's serial. */
  long sent() {
    return sent;
  }

  int inFlight() {
    return inFlight;
  }

  boolean complete() {
    return firstUnacked == segments;
  }

  /** Whether a segment is lost, or a new one is left that the receiver has room for. */
  boolean hasNext() {
    return !lost.isEmpty()
        || firstUnsent < Math.min(segments, firstUnacked + Connection.RECEIVE_WINDOW);
  }

  /** Puts the first lost segment in flight, or else a new one. */
  Segment next(long now) {
    Long again = lost.pollFirst();
    var segment = new Segment(again != null ? again : firstUnsent++, sent++, now);
    if (firstUnsent - firstUnacked > states.length) {
      // With two copies, each segment finds its state under the longer mask.
      int length = states.length;
      states = Arrays.copyOf(states, 2 * length);
      System.arraycopy(states, 0, states, length, length);
    }
    states[slot(segment.number())] = segment.serial();
    packets.add(segment);
    inFlight++;
    return segment;
  }

  private int slot(long number) {
    return (int) number & (states.length - 1);
  }

  private long state(long number) {
    return number < firstUnacked ? ACKED : states[slot(number)];
  }

  /** Returns how many segments are newly acknowledged. */
  int acknowledge(Ack ack) {
    int acked = 0;
    // Whichever acknowledgement told of a segment also told of all that had arrived before it.
    for (Sack sack = ack.sacks(); sack != null && markAcked(sack.number); sack = sack.earlier) {
      acked++;
    }
    for (; firstUnacked < ack.next(); firstUnacked++) {
      acked += markAcked(firstUnacked) ? 1 : 0;
    }
    long serial = ack.echo().serial();
    reordered |= serial < echoed[0];
    for (int i = 0; i < echoed.length; i++) {
      long lower = Math.min(serial, echoed[i]);
      echoed[i] = Math.max(serial, echoed[i]);
      serial = lower;
    }
    return acked;
  }

  /** Returns false if the segment already was. */
  private boolean markAcked(long number) {
    long state = state(number);
    if (state == ACKED) {
      return false;
    }
    if (state == LOST) {
      lost.remove(number);
    } else {
      inFlight--;
    }
    states[slot(number)] = ACKED;
    return true;
  }

  /**
   * Takes as lost what three later packets have overtaken.
   *
   * @param overdue the time up to which a packet must have been sent, if the path reorders
   * @return the last such packet's serial, or -1
   */
  long markOvertaken(long overdue) {
    return markLost(echoed[echoed.length - 1], reordered ? overdue : Long.MAX_VALUE);
  }

  /** Forgets the missing packets before a serial, whose loss has been answered. */
  void forgetMissing(long serial) {
    missing.headSet(serial).clear();
  }

  /** Notes that a packet has arrived, and returns whether it was the last that was missing. */
  boolean turnedUp(long serial) {
    return missing.remove(serial) && missing.isEmpty();
  }

  /** Takes all that is in flight as lost. */
  void markAll() {
    markLost(sent, Long.MAX_VALUE);
  }

  private long markLost(long beforeSerial, long sentBy) {
    long last = -1;
    for (; !packets.isEmpty(); packets.remove()) {
      Segment oldest = packets.element();
      if (oldest.serial() >= beforeSerial || oldest.sentAt() > sentBy) {
        break;
      }
      if (state(oldest.number()) == oldest.serial()) {
        states[slot(oldest.number())] = LOST;
        lost.add(oldest.number());
        missing.add(oldest.serial());
        inFlight--;
        last = oldest.serial();
      }
    }
    return last;
  }
}
