package opal.agent.internal.dependence;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The size of each link's bursts of events: that of the burst which an event lies in, counted on
 * both sides of it. A link that has seen few bursts, or none yet, is given in part those of the
 * links that have seen some.
 */
public final class BurstSizes {
  /** A link may still have its first burst to come until its peers would have had this many. */
  private static final double BURSTS_DUE = 8;

  private final double[] sizes;
  private final double[] events;
  private double seen = Double.POSITIVE_INFINITY;

  /**
   * Starts with every size at 1.
   *
   * @param events by link, the number of events that its estimate puts down to it
   */
  public BurstSizes(double[] events) {
    this.events = events;
    sizes = new double[events.length];
    Arrays.fill(sizes, 1);
  }

  /**
   * Takes the sizes from the excess variance of the links' estimates.
   *
   * @param steps by link, how far one event moves its estimate; 0 if there are none to count
   * @param variance by link, that of its estimate under independence
   * @param clear whether the dependence is beyond chance
   */
  public void estimate(
      Dependence found, double[] steps, IntToDoubleFunction variance, boolean clear) {
    double allEvents = 0;
    double weighted = 0;
    double allBursts = 0;
    double packets = 0;
    for (int link = 0; link < sizes.length; link++) {
      double step = steps[link];
      if (step > 0 && found.shows(link)) {
        double excess = (found.ratio(link) - 1) * variance.applyAsDouble(link) / (step * step);
        sizes[link] = 1 + Math.min(excess / Math.max(1, events[link]), events[link]);
        allEvents += events[link];
        weighted += events[link] * sizes[link];
        allBursts += bursts(link);
        packets += 1 / step;
      }
    }
    if (clear && weighted > 2 * allEvents) {
      seen = allBursts;
    }
    for (int link = 0; link < sizes.length && allEvents > 0; link++) {
      double step = steps[link];
      double borrowed = 0;
      if (step > 0 && found.shows(link)) {
        borrowed = 1 / (1 + bursts(link) / BURSTS_DUE);
      } else if (step > 0 && events[link] * step <= 3 * Math.sqrt(variance.applyAsDouble(link))) {
        borrowed = Math.min(1, 2 * (1 - allBursts / packets / step / BURSTS_DUE));
      }
      sizes[link] = Math.max(sizes[link], borrowed * weighted / allEvents);
    }
  }

  private double bursts(int link) {
    return 2 * events[link] / (sizes[link] + 1);
  }

  public double size(int link) {
    return sizes[link];
  }

  /** How many bursts the network has shown; +∞ if it shows none that matter. */
  public double seen() {
    return seen;
  }
}
