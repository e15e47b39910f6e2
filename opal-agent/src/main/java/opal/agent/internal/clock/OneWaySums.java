package opal.agent.internal.clock;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import opal.agent.internal.time.TimeCells;
import opal.net.route.ProbeSet;

/**
 * A one-way probe's sums of delays y and sending times t, in milliseconds. They stand where {@link
 * TimeCells} keeps a tally: the count, Σy and Σy² as for any route, and then Σt, Σt² and Σty.
 *
 * <p>Squares of readings that are hours from 0 would lose the jitter to rounding. So y and t count
 * from origins in whole seconds, which the first packet sets. Those come last, times the count, so
 * that they survive fading and addition.
 *
 * @param sums the packets sent and received, and then that tally
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record OneWaySums(double[] sums) {
  /** The length of the tally. */
  public static final int TALLY = 8;

  static final double SECOND = 1000;

  /** Rounding in the sums hides a spread below this part of the squares. */
  private static final double ROUNDING = 1e-13;

  private static final int START = 2;
  private static final int N = 0;
  private static final int Y = 1;
  private static final int YY = 2;
  private static final int T = 3;
  private static final int TT = 4;
  private static final int TY = 5;
  private static final int Y_ORIGIN = 6;
  private static final int T_ORIGIN = 7;

  /** Reads the sums of each of some probes. A round trip's have a count and a mean only. */
  public static List<OneWaySums> of(ProbeSet probes, IntFunction<double[]> sums) {
    return IntStream.range(0, probes.size()).mapToObj(sums).map(OneWaySums::new).toList();
  }

  /**
   * Adds a packet to a tally.
   *
   * @param time by the sender's clock, or NaN
   * @param offset whether the delay may hold an offset; if not, its origin is 0
   */
  public static void record(double[] tally, double delay, double time, boolean offset) {
    boolean first = tally[N] == 0;
    boolean timed = !Double.isNaN(time);
    double delayOrigin =
        offset ? Math.rint(first ? delay / SECOND : tally[Y_ORIGIN] / tally[N]) : 0;
    double timeOrigin = Math.rint(first ? (timed ? time / SECOND : 0) : tally[T_ORIGIN] / tally[N]);
    double y = delay - SECOND * delayOrigin;
    double t = timed ? time - SECOND * timeOrigin : first ? 0 : tally[T] / tally[N];
    tally[N]++;
    tally[Y] += y;
    tally[YY] += y * y;
    tally[T] += t;
    tally[TT] += t * t;
    tally[TY] += t * y;
    tally[Y_ORIGIN] = tally[N] * delayOrigin;
    tally[T_ORIGIN] = tally[N] * timeOrigin;
  }

  /** The sums that some more packets add, if only their delays' moments are known. */
  public double[] ofSummary(double count, double mean, double deviation) {
    double y = mean - delayOrigin();
    double[] more = {
      1, 1, 1, y, y * y, time(), time() * time(), time() * y, mean(Y_ORIGIN), mean(T_ORIGIN)
    };
    Arrays.setAll(more, i -> count * more[i]);
    more[START + YY] += (count - 1) * deviation * deviation;
    return more;
  }

  /** A round trip has no sums of times, and no origins. */
  private double sum(int index) {
    return START + index < sums.length ? sums[START + index] : 0;
  }

  private double mean(int index) {
    return count() > 0 ? sum(index) / count() : 0;
  }

  public double count() {
    return sum(N);
  }

  /** The mean delay, from its origin. */
  public double delay() {
    return mean(Y);
  }

  /** The delays' standard deviation. */
  public double deviation() {
    return Math.sqrt(Math.max(0, mean(YY) - delay() * delay()));
  }

  /** The mean time, from its origin. */
  double time() {
    return mean(T);
  }

  double delayOrigin() {
    return SECOND * Math.rint(mean(Y_ORIGIN));
  }

  double timeOrigin() {
    return SECOND * Math.rint(mean(T_ORIGIN));
  }

  /** Whether the packets had time stamps. A single one at time 0 is taken to have one. */
  boolean isTimed() {
    return count() > 0 && (count() <= 1 || sum(TT) > 0 || timeOrigin() != 0);
  }

  /** The mean reading of the sender's clock, and that of the receiver's. */
  double[] readings() {
    double sent = timeOrigin() + time();
    return new double[] {sent, sent + delayOrigin() + delay()};
  }

  /** The sum of the times' squared distances from their mean. */
  double timeSpread() {
    double spread = sum(TT) - sum(T) * time();
    return spread > 100 * ROUNDING * sum(TT) ? spread : 0;
  }

  /** The least-squares slope of delay on time. */
  double slope() {
    return timeSpread() > 0 ? (sum(TY) - sum(T) * delay()) / timeSpread() : 0;
  }

  /** The square of that slope, in standard errors. */
  double slopeScore() {
    double explained = slope() * slope() * timeSpread();
    double rest = Math.max(ROUNDING * sum(YY), sum(YY) - sum(Y) * delay() - explained);
    return count() > 2 && rest > 0 ? (count() - 2) * explained / rest : 0;
  }

  /** The sum of the delays' distances from a value, each times its time's from another. */
  double product(double delay, double time) {
    return sum(TY) - delay * sum(T) - time * (sum(Y) - delay * count());
  }

  /**
   * Replaces each y by scale · y + slope · t + shift, and each t by t + later. That is linear in
   * the sums, so it serves for any part of a probe's packets. The origins become 0.
   */
  record Correction(double scale, double slope, double shift, double later)
      implements Consumer<double[]> {
    @Override
    public void accept(double[] sums) {
      if (sums.length < START + TALLY) {
        return;
      }
      var old = new OneWaySums(sums.clone());
      double n = old.count();
      double y = scale * old.sum(Y) + slope * old.sum(T);
      double ty = scale * old.sum(TY) + slope * old.sum(TT);
      double yy = scale * (scale * old.sum(YY) + slope * old.sum(TY)) + slope * ty;
      sums[START + Y] = y + shift * n;
      sums[START + YY] = yy + shift * (2 * y + shift * n);
      sums[START + T] = old.sum(T) + later * n;
      sums[START + TT] = old.sum(TT) + later * (2 * old.sum(T) + later * n);
      sums[START + TY] = ty + shift * old.sum(T) + later * (y + shift * n);
      sums[START + Y_ORIGIN] = 0;
      sums[START + T_ORIGIN] = 0;
    }
  }
}
