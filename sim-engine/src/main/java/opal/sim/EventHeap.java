package opal.sim;

import java.util.Arrays;

/** A 4-ary min-heap of (time, id) pairs on primitive arrays. Both operations take O(log n). */
final class EventHeap {
  private long[] times = new long[16];
  private long[] ids = new long[16];
  private int size;

  int size() {
    return size;
  }

  long firstTime() {
    return times[0];
  }

  long firstId() {
    return ids[0];
  }

  void add(long time, long id) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      ids = Arrays.copyOf(ids, 2 * size);
    }
    int hole = size++;
    // Ids grow with insertion, so a new entry never overtakes one of the same time.
    while (hole > 0 && time < times[(hole - 1) >> 2]) {
      int parent = (hole - 1) >> 2;
      times[hole] = times[parent];
      ids[hole] = ids[parent];
      hole = parent;
    }
    times[hole] = time;
    ids[hole] = id;
  }

  void removeFirst() {
    int last = --size;
    long time = times[last];
    long id = ids[last];
    int hole = 0;
    for (int first = 1; first < last; first = 4 * hole + 1) {
      int least = first;
      for (int child = first + 1, end = Math.min(first + 4, last); child < end; child++) {
        if (before(times[child], ids[child], times[least], ids[least])) {
          least = child;
        }
      }
      if (before(time, id, times[least], ids[least])) {
        break;
      }
      times[hole] = times[least];
      ids[hole] = ids[least];
      hole = least;
    }
    times[hole] = time;
    ids[hole] = id;
  }

  /** Compares ids by difference, which stays right when their counter wraps. */
  private static boolean before(long time, long id, long otherTime, long otherId) {
    return time < otherTime || (time == otherTime && id - otherId < 0);
  }
}
