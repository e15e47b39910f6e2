package opal.trace;

/**
 * What became of one probe packet at each of its receivers. Producers reuse the object, so a sink
 * must copy what it wants to keep.
 */
public final class Delivery {
  /** Stands for a time that was not recorded. */
  public static final long UNKNOWN = -1;

  private static final long LOST = -2;

  private long seq;
  private int probe;
  private long sentAt;
  private int receivers;
  private int arrivals;
  private long[] receivedAt = new long[1];
  private boolean[] flipped = new boolean[1];

  /** Begins the record of a packet that no receiver has yet. */
  public Delivery start(long newSeq, int newProbe, int newReceivers, long newSentAt) {
    seq = newSeq;
    probe = newProbe;
    receivers = newReceivers;
    sentAt = newSentAt;
    arrivals = 0;
    if (receivedAt.length < receivers) {
      receivedAt = new long[receivers];
      flipped = new boolean[receivers];
    }
    for (int i = 0; i < receivers; i++) {
      receivedAt[i] = LOST;
    }
    return this;
  }

  /** Notes the packet's arrival at one receiver, at a time that may be {@link #UNKNOWN}. */
  public Delivery arrive(int receiver, long time, boolean wasFlipped) {
    arrivals += delivered(receiver) ? 0 : 1;
    receivedAt[receiver] = time;
    flipped[receiver] = wasFlipped;
    return this;
  }

  public long seq() {
    return seq;
  }

  /** The probe's index among those of the run or recording. */
  public int probe() {
    return probe;
  }

  /** In nanoseconds, or {@link #UNKNOWN}. */
  public long sentAt() {
    return sentAt;
  }

  public int receivers() {
    return receivers;
  }

  /** Whether every receiver got the packet. */
  public boolean complete() {
    return arrivals == receivers;
  }

  public boolean delivered(int receiver) {
    return receivedAt[receiver] != LOST;
  }

  /** For a delivered packet: in nanoseconds, or {@link #UNKNOWN}. */
  public long receivedAt(int receiver) {
    return receivedAt[receiver];
  }

  /** For a delivered qubit: whether it measured 1. */
  public boolean flipped(int receiver) {
    return flipped[receiver];
  }
}
