package opal.net.traffic;

import java.util.random.RandomGenerator;
import opal.sim.Draws;

/** The times at which a source sends. An instance serves one source. */
@FunctionalInterface
public interface Arrivals {
  /** The nanoseconds to the next packet. */
  long nextGap();

  /** A constant gap. Its fraction of a nanosecond is carried over, so the rate is exact. */
  static Arrivals constant(double gap) {
    return new Arrivals() {
      private double owed;

      @Override
      public long nextGap() {
        owed += gap;
        long whole = (long) owed;
        owed -= (double) whole;
        return whole;
      }
    };
  }

  /** A Poisson process with this mean gap. */
  static Arrivals poisson(double gap, RandomGenerator random) {
    return () -> Draws.exponential(random, gap);
  }

  /**
   * A constant gap during on periods, and silence during off periods. Both are exponential, with
   * these means.
   */
  static Arrivals onOff(double gap, long on, long off, RandomGenerator random) {
    Arrivals whileOn = constant(gap);
    return new Arrivals() {
      private long left = Draws.exponential(random, (double) on);

      @Override
      public long nextGap() {
        long next = whileOn.nextGap();
        for (left -= next; left < 0; left += Draws.exponential(random, (double) on)) {
          next += Draws.exponential(random, (double) off);
        }
        return next;
      }
    };
  }
}
