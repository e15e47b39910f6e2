package opal.agent.model;

import opal.agent.internal.dependence.Dependence;

/**
 * How many packets must cross a link before a narrow interval has been earned. Rare bursts leave no
 * trace until one comes, and the first few say little of their size.
 */
public final class BurstGuard {
  /** The part of the links whose intervals may miss because they hide bursts. */
  private static final double RISK = 0.02;

  /** The bursts that a network must have shown for their size to be known. */
  public static final int BURSTS_TO_SIZE = 15;

  /** A link is quiet while its estimate is within this many standard errors of 0. */
  public static final double QUIET = 3;

  private BurstGuard() {}

  /**
   * {@return the packets that must cross a quiet link} If j of L links have bursts, of which each
   * expects a by now, none has shown with the chance e^(−ja), and then j intervals miss. This is
   * the a that keeps the worst j to 2% of the links.
   *
   * @param links how many links are judged
   * @param precision the half-width that is to be claimed; half of it is the least rate to rule out
   * @param typical the mean rate on the links that have shown events, which is ruled out instead if
   *     it is higher
   */
  public static double whileQuiet(int links, double precision, double typical) {
    double allowed = RISK * Math.max(1, links);
    double expected = allowed < 1 / Math.E ? -StrictMath.log(allowed) : 1 / (Math.E * allowed);
    return expected * Dependence.LONGEST_BURST / Math.max(precision / 2, typical);
  }

  /**
   * {@return the packets after which a link with bursts needs no more, even if the network has
   * shown fewer than {@link #BURSTS_TO_SIZE}}
   *
   * @param precision the half-width that is to be claimed
   */
  public static double whileBurstsAreFew(double precision) {
    return BURSTS_TO_SIZE * Dependence.LONGEST_BURST / precision;
  }
}
