package opal.trace;

import opal.net.internal.Require;

/**
 * What became of one probe packet at each of its receivers. Producers reuse the object, so a sink
 * must copy what it wants to keep.
 *
 * <pre>{@code
 * Delivery delivery = new Delivery().start(0, 0, 2, 1000).arrive(1, 2500, false);
 * System.out.println(delivery.delivered(0) + " " + delivery.delivered(1)); // false true
 * }</pre>
 */
public final class Delivery {
  /** Stands for a time that was not recorded. */
  public static final long UNKNOWN = -1;

  private static final long LOST = -2;

  private long seq;
  private int probe;
  private long sentAt;
  private long stampedAt;
  private int receivers;
  private int arrivals;
  private long[] receivedAt = new long[1];
  private boolean[] flipped = new boolean[1];
  private double[] delays = new double[1];

  /** Creates a record without receivers, to be filled from {@link #start} on. */
  public Delivery() {}

  /**
   * Begins the record of a packet that no receiver has yet. It allocates only when there are more
   * receivers than ever before.
   *
   * @param newSeq the packet's sequence number
   * @param newProbe the probe's index, from 0
   * @param newReceivers the probe's number of receivers, at least 1
   * @param newSentAt when it was sent, in nanoseconds, or {@link #UNKNOWN}
   * @return this record
   * @throws IllegalArgumentException if the index or the number of receivers is out of range
   */
  public Delivery start(long newSeq, int newProbe, int newReceivers, long newSentAt) {
    Require.atLeast("newProbe", newProbe, 0);
    Require.atLeast("newReceivers", newReceivers, 1);
    seq = newSeq;
    probe = newProbe;
    receivers = newReceivers;
    sentAt = newSentAt;
    stampedAt = newSentAt;
    arrivals = 0;
    if (receivedAt.length < receivers) {
      receivedAt = new long[receivers];
      flipped = new boolean[receivers];
      delays = new double[receivers];
    }
    for (int i = 0; i < receivers; i++) {
      receivedAt[i] = LOST;
    }
    return this;
  }

  /**
   * Notes the packet's arrival at one receiver, in place of any earlier arrival there.
   *
   * @param receiver the index of the receiver's route in the probe
   * @param time in nanoseconds from 0, or {@link #UNKNOWN}
   * @param wasFlipped whether it was a qubit that measured 1
   * @return this record
   * @throws IllegalArgumentException if there is no such receiver
   */
  public Delivery arrive(int receiver, long time, boolean wasFlipped) {
    arrivals += delivered(receiver) ? 0 : 1;
    // A skewed clock can give a negative time, which must not be taken for the mark of a loss.
    receivedAt[receiver] = time == LOST ? UNKNOWN : time;
    flipped[receiver] = wasFlipped;
    delays[receiver] =
        sentAt == UNKNOWN || receivedAt[receiver] == UNKNOWN
            ? Double.NaN
            : (double) (time - sentAt);
    return this;
  }

  /**
   * Notes an arrival by its delay, which a log may give even where it has no time stamps.
   *
   * @param receiver the index of the receiver's route in the probe
   * @param delay in nanoseconds
   * @return this record
   * @throws IllegalArgumentException if there is no such receiver
   */
  public Delivery arriveAfter(int receiver, long delay) {
    arrive(receiver, sentAt == UNKNOWN ? UNKNOWN : sentAt + delay, false);
    delays[receiver] = (double) delay;
    return this;
  }

  /**
   * {@return the nanoseconds that the packet took to a receiver, or NaN if it was lost or not
   * timed}
   *
   * @param receiver the index of the receiver's route in the probe
   * @throws IllegalArgumentException if there is no such receiver
   */
  public double delay(int receiver) {
    return delivered(receiver) ? delays[receiver] : Double.NaN;
  }

  /** {@return the packet's sequence number} */
  public long seq() {
    return seq;
  }

  /** {@return the probe's index among those of the run or recording} */
  public int probe() {
    return probe;
  }

  /** {@return when the packet was sent, in nanoseconds, or {@link #UNKNOWN}} */
  public long sentAt() {
    return sentAt;
  }

  /** {@return what the sender's clock read then; by default, {@link #sentAt}} */
  public long stampedAt() {
    return stampedAt;
  }

  /**
   * Notes what the sender's clock read, where the record's own times are by another clock.
   *
   * @param reading in nanoseconds
   * @return this record
   */
  public Delivery stamp(long reading) {
    stampedAt = reading;
    return this;
  }

  /** {@return the probe's number of receivers} */
  public int receivers() {
    return receivers;
  }

  /** {@return whether every receiver got the packet} */
  public boolean complete() {
    return arrivals == receivers;
  }

  /**
   * {@return whether a receiver got the packet}
   *
   * @param receiver the index of the receiver's route in the probe
   * @throws IllegalArgumentException if there is no such receiver
   */
  public boolean delivered(int receiver) {
    Require.index("receiver", receiver, receivers);
    return receivedAt[receiver] != LOST;
  }

  /**
   * {@return when a delivered packet arrived, in nanoseconds, or {@link #UNKNOWN}}
   *
   * @param receiver the index of the receiver's route in the probe
   * @throws IllegalArgumentException if there is no such receiver
   */
  public long receivedAt(int receiver) {
    Require.index("receiver", receiver, receivers);
    return receivedAt[receiver];
  }

  /**
   * {@return whether a delivered qubit measured 1}
   *
   * @param receiver the index of the receiver's route in the probe
   * @throws IllegalArgumentException if there is no such receiver
   */
  public boolean flipped(int receiver) {
    Require.index("receiver", receiver, receivers);
    return flipped[receiver];
  }
}
