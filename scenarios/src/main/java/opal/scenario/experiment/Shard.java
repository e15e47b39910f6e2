package opal.scenario.experiment;

import opal.net.input.InputException;
import opal.text.Names;

/** One of several parts into which a campaign's runs are divided. The index counts from 1. */
public record Shard(int index, int count) {
  /** Every run. */
  public static final Shard WHOLE = new Shard(1, 1);

  /** Reads {@code K/N}. */
  public static Shard parse(String text) {
    String[] parts = text.split("/", -1);
    if (!text.matches("[1-9]\\d{0,8}/\\d{1,9}")
        || Integer.parseInt(parts[0]) > Integer.parseInt(parts[1])) {
      throw new InputException(Names.quote(text) + " is not K/N with K from 1 to N");
    }
    return new Shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
  }

  /**
   * Whether a run belongs to this shard. Runs go to the shards in turn, and each pass starts one
   * shard later than the last, so that no shard gets only one scheduler.
   */
  public boolean holds(long number) {
    return (number + number / count) % count == index - 1;
  }
}
