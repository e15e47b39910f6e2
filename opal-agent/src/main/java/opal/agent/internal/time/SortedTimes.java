package opal.agent.internal.time;

import java.util.Arrays;

/** Searches times that are in order, and may repeat. */
public final class SortedTimes {
  private SortedTimes() {}

  /** The index of the first at or after a time, or their number if there is none. */
  public static int firstFrom(long[] times, long time) {
    int found = Arrays.binarySearch(times, time);
    while (found > 0 && times[found - 1] == time) {
      found--;
    }
    return found < 0 ? -found - 1 : found;
  }
}
