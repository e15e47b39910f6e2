package opal.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brown's calendar queue (CACM 31(10), 1988): a ring of days, each a list in order of time and
 * insertion. It starts as one list, which is fastest for a few events. It counts the steps wasted
 * in long lists and on empty days, and lays itself out anew when they exceed what that costs. So an
 * operation takes O(1) on average unless the times are very uneven, and the layout never changes
 * the order.
 */
final class Calendar {
  /** The steps of one operation that do not count as waste. */
  private static final int FREE_STEPS = 2;

  private @Nullable Entry[] heads = new Entry[1];
  private @Nullable Entry[] tails = new Entry[1];

  /** A day is 2 to this power nanoseconds long. */
  private int shift = Long.SIZE - 1;

  /** No entry lies before this day. */
  private long today;

  private int size;
  private long wasteInLists;
  private long wasteOnDays;
  private long allowance = 1000;
  private int bias;

  void add(Entry entry) {
    size++;
    int steps = insert(entry);
    if (steps > FREE_STEPS) {
      wasteInLists += steps - FREE_STEPS;
      review();
    }
  }

  private int insert(Entry entry) {
    long day = entry.time >> shift;
    int index = (int) day & (heads.length - 1);
    today = Math.min(today, day);
    Entry before = heads[index];
    if (before == null || entry.time < before.time) {
      entry.next = before;
      heads[index] = entry;
      if (before == null) {
        tails[index] = entry;
      }
      return 0;
    }
    Entry tail = requireNonNull(tails[index]);
    if (entry.time >= tail.time) {
      entry.next = null;
      tail.next = entry;
      tails[index] = entry;
      return 0;
    }
    int steps = 0;
    for (Entry after = before.next; after != null && after.time <= entry.time; after = after.next) {
      before = after;
      steps++;
    }
    entry.next = before.next;
    before.next = entry;
    return steps;
  }

  /** Removes and returns the first entry, unless there is none up to the given time. */
  @Nullable Entry poll(long until) {
    int index = (int) today & (heads.length - 1);
    Entry first = heads[index];
    if (first == null || first.time >> shift != today) {
      if (size == 0) {
        return null;
      }
      advance();
      index = (int) today & (heads.length - 1);
      first = requireNonNull(heads[index]);
    }
    if (first.time > until) {
      return null;
    }
    heads[index] = first.next;
    size--;
    return first;
  }

  /** Moves on to the day of the first entry. After an empty year it searches directly. */
  private void advance() {
    long earliest = Long.MAX_VALUE;
    int steps = 0;
    while (earliest != today && steps++ < heads.length) {
      Entry first = heads[(int) ++today & (heads.length - 1)];
      earliest = first == null ? earliest : Math.min(earliest, first.time >> shift);
    }
    today = earliest;
    if (steps > 2 * FREE_STEPS) {
      wasteOnDays += steps - 2 * FREE_STEPS;
      review();
    }
  }

  private void review() {
    if (wasteInLists + wasteOnDays > allowance + 16L * size) {
      layOut();
    }
  }

  /**
   * Makes a day about two gaps between the nearer entries long, with twice as many days as entries.
   */
  private void layOut() {
    List<Entry> entries = new ArrayList<>(size);
    for (Entry head : heads) {
      for (Entry entry = head; entry != null; entry = entry.next) {
        entries.add(entry);
      }
    }
    // Simultaneous entries share a list, and the sort is stable.
    entries.sort(Comparator.comparingLong(entry -> entry.time));
    long[] times = entries.stream().mapToLong(entry -> entry.time).distinct().toArray();
    int half = times.length / 2;
    int fitting =
        Long.SIZE - Long.numberOfLeadingZeros((times[half] - times[0]) / Math.max(1, half));
    int days = Integer.highestOneBit(4 * size);
    if (days <= heads.length) {
      // The last layout was large enough and still wasted steps: lean against the cause, and wait
      // longer.
      bias = Math.max(-20, Math.min(20, bias + (wasteInLists > wasteOnDays ? -1 : 1)));
      allowance = Math.min(1 << 24, 4 * allowance);
    }
    shift = Math.max(0, Math.min(Long.SIZE - 1, fitting + bias));
    heads = new Entry[days];
    tails = new Entry[days];
    today = times[0] >> shift;
    entries.forEach(this::insert);
    wasteInLists = 0;
    wasteOnDays = 0;
  }
}
