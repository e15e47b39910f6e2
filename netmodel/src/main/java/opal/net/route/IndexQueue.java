package opal.net.route;

import java.util.ArrayList;
import java.util.List;

/** A set of indices that finds its least in a few steps: a tree of bit sets, 64 to a node. */
final class IndexQueue {
  /** A bit of each level after the first says whether a word of the level before has any. */
  private final long[][] levels;

  /** An empty set for the indices below a bound. */
  IndexQueue(int bound) {
    List<long[]> built = new ArrayList<>();
    int words = bound;
    do {
      words = (words + Long.SIZE - 1) / Long.SIZE;
      built.add(new long[words]);
    } while (words > 1);
    levels = built.toArray(long[][]::new);
  }

  void add(int index) {
    int at = index;
    for (long[] level : levels) {
      level[at / Long.SIZE] |= 1L << at;
      at /= Long.SIZE;
    }
  }

  void remove(int index) {
    int at = index;
    for (long[] level : levels) {
      level[at / Long.SIZE] &= ~(1L << at);
      at /= Long.SIZE;
      if (level[at] != 0) {
        return;
      }
    }
  }

  /** The least index of a set that is not empty. */
  int least() {
    int at = 0;
    for (int level = levels.length - 1; level >= 0; level--) {
      at = at * Long.SIZE + Long.numberOfTrailingZeros(levels[level][at]);
    }
    return at;
  }
}
