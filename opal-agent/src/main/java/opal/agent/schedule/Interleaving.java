package opal.agent.schedule;

import java.util.PriorityQueue;

/**
 * Orders a block of probes so that each one's repeats are evenly spaced, and any prefix is in
 * proportion.
 */
final class Interleaving {
  private static final class Turn {
    final int probe;
    final long repeats;
    long done;
    double due;

    Turn(int probe, long repeats) {
      this.probe = probe;
      this.repeats = repeats;
      due = 0.5 / repeats;
    }
  }

  private final PriorityQueue<Turn> turns =
      new PriorityQueue<>((one, other) ->
          one.due != other.due ? Double.compare(one.due, other.due) : one.probe - other.probe);

  boolean isEmpty() {
    return turns.isEmpty();
  }

  /** Begins a new block, in the place of what is left of the last. */
  void fill(long[] repeats) {
    turns.clear();
    for (int probe = 0; probe < repeats.length; probe++) {
      if (repeats[probe] > 0) {
        turns.add(new Turn(probe, repeats[probe]));
      }
    }
  }

  int next() {
    Turn turn = turns.remove();
    if (++turn.done < turn.repeats) {
      turn.due = (turn.done + 0.5) / turn.repeats;
      turns.add(turn);
    }
    return turn.probe;
  }
}
