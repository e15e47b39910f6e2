package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.List;

/** The probes to a hop, beside those that the same reports sent past it. */
final class Replies {
  /** The standard errors by which a later hop must lose less for this one to be set aside. */
  private static final double SIGNIFICANT = 3;

  /** A smaller difference only lowers the claim on the hop's link. */
  private static final double SUSPICIOUS = 2;

  /** The probes to a later hop, and those to this one in the same reports. */
  private record Pair(Tally own, Tally later) {
    static final Pair NONE = new Pair(Tally.NONE, Tally.NONE);

    Pair plus(Tally moreOwn, Tally moreLater) {
      return new Pair(own.plus(moreOwn), later.plus(moreLater));
    }

    /** The standard errors by which this hop loses more, or NaN if nothing can show it. */
    double excess() {
      return Replies.excess(own, later);
    }
  }

  /** By distance beyond this hop, from 1. */
  private final List<Pair> later = new ArrayList<>();

  private Tally own = Tally.NONE;
  private Pair target = Pair.NONE;
  private boolean contradicted;

  /** Adds the probes to this hop and to each later one, the last of which may be the target. */
  void add(List<Tally> onward, boolean toTarget) {
    Tally first = onward.getFirst();
    own = own.plus(first);
    for (int i = 0; i + 1 < onward.size(); i++) {
      if (later.size() == i) {
        later.add(Pair.NONE);
      }
      later.set(i, later.get(i).plus(first, onward.get(i + 1)));
    }
    target = toTarget ? target.plus(first, onward.getLast()) : target;
  }

  Tally own() {
    return own;
  }

  /** Holds it against the hop of one later branch, once all probes have been added. */
  void compare(Replies other) {
    contradicted |= excess(own, other.own) > SIGNIFICANT;
  }

  /** Whether the target, a later hop or the nearest few together lost clearly less. */
  boolean exceedsLater() {
    Pair pooled = Pair.NONE;
    for (Pair hop : later) {
      pooled = pooled.plus(hop.own, hop.later);
      // The pool holds this hop's probes once for each later hop, but they are only one sample.
      double gap = gap(pooled.own, pooled.later);
      if (hop.excess() > SIGNIFICANT || gap > SIGNIFICANT * error(later.get(0).own, pooled.later)) {
        return true;
      }
    }
    return contradicted || target.excess() > SIGNIFICANT;
  }

  /** Whether the next responder loses about as much, and so shares this very loss. */
  boolean isLevelWith(Replies next) {
    return !(Math.abs(excess(next.own, own)) > SUSPICIOUS);
  }

  /** Whether it lost probes, while a later hop that had about as many lost none. */
  boolean losesAlone() {
    return later.stream()
        .anyMatch(hop ->
            hop.own.least() > 0 && 2 * hop.later.sent() > own.sent() && hop.later.most() == 0);
  }

  /**
   * Whether the target shows loss too. Failing a target, two later routers must lose about as much,
   * which routers that each limit their own replies seldom do.
   */
  boolean isConfirmed() {
    if (target.later.sent() > 0) {
      return target.later.most() > 0;
    }
    return later.stream()
            .filter(hop -> hop.later.most() > 0 && !(excess(hop.later, hop.own) > SIGNIFICANT))
            .count()
        >= 2;
  }

  private static double excess(Tally one, Tally other) {
    return gap(one, other) / error(one, other);
  }

  private static double gap(Tally one, Tally other) {
    return (double) one.least() / (double) one.sent()
        - (double) other.most() / (double) other.sent();
  }

  private static double error(Tally one, Tally other) {
    double mean = one.plus(other).loss();
    return Math.sqrt(mean * (1 - mean) * (1 / (double) one.sent() + 1 / (double) other.sent()));
  }
}
