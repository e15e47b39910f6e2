package opal.trace.log.hop;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import opal.trace.Assumption;
import opal.trace.TracedRoute.Outcome;
import opal.trace.log.scan.LogRecorder;

/**
 * Decides whose silence is loss. A hop's reply rate is the delivery there and back, times its own
 * willingness to answer, which is unknown. So a reply proves delivery, while a router's silence
 * counts only if all later hops share it. Outages prove nothing of willingness, and are left out.
 */
final class Willingness {
  /** A traceroute's bursts provoke rate limits, and fewer probes cannot tell those from loss. */
  private static final int ENOUGH = 30;

  /** Why a hop's replies are set aside. */
  private enum Doubt {
    NONE(""),
    CONTRADICTED("which later hops do not show"),
    IN_BURSTS("mostly the last of each burst"),
    UNCONFIRMED("which no later hop confirms"),
    TOO_FEW("which are too few to judge by");

    final String evidence;

    Doubt(String evidence) {
      this.evidence = evidence;
    }
  }

  private final Map<Prefix, Replies> byPrefix = new LinkedHashMap<>();

  /** Dropping just the traces in which a router lost a probe would hide real loss. */
  private final Map<List<Object>, Replies> byRouter = new HashMap<>();

  private final Map<List<Object>, Tally> byTarget = new HashMap<>();
  private final Set<Prefix> targets = new HashSet<>();
  private final Set<Prefix> traced = new HashSet<>();
  private final Set<List<Object>> inBursts = new HashSet<>();

  private Willingness() {}

  /** Has the counts of the hops recorded whose silence is loss, and warns of the others. */
  static void judge(Collection<HopRoute> routes, ReplyOrder order, LogRecorder log) {
    var willingness = new Willingness();
    routes.forEach(route -> willingness.addEnds(route, order));
    routes.forEach(willingness::compare);
    routes.forEach(willingness::compareBranch);
    Map<String, String> notices = new LinkedHashMap<>();
    willingness.byPrefix.forEach((prefix, replies) -> {
      Tally own = replies.own();
      boolean mute = own.received() == 0 && !willingness.targets.contains(prefix);
      // Nothing shows where the probes were lost if their way there or back is not known.
      boolean unplaced = (prefix.key.routers() > 1 || prefix.astray) && own.lost() > 0;
      if (own.sent() == 0 || mute || unplaced) {
        return;
      }
      Doubt doubt = willingness.doubt(prefix, replies);
      if (doubt == Doubt.NONE) {
        prefix.use(log, own);
      } else {
        notices.putIfAbsent(prefix.end(), notice(prefix, willingness.judged(prefix).own(), doubt));
      }
    });
    log.notices(notices.values(), "hop");
    willingness.reportAssumptions(routes, log);
  }

  private Replies replies(Prefix prefix) {
    return byPrefix.getOrDefault(prefix, new Replies());
  }

  private void compareBranch(HopRoute route) {
    List<Replies> hops = stops(route).stream().map(stop -> replies(stop.prefix())).toList();
    for (int i = 0; i < hops.size(); i++) {
      hops.subList(i + 1, hops.size()).forEach(hops.get(i)::compare);
    }
  }

  /**
   * Loss is pinned to a link if the counts at both of its ends are used, and the next responder
   * whose counts are used loses as much as the far end does. Tells of the other links, and of those
   * beyond which only a target answers.
   */
  private void reportAssumptions(Collection<HopRoute> routes, LogRecorder log) {
    Map<Set<String>, Boolean> pinned = new HashMap<>();
    Set<Set<String>> last = new HashSet<>();
    Set<Set<String>> passed = new HashSet<>();
    for (HopRoute route : routes) {
      List<Prefix> hops = route.stops.stream().map(HopRoute.Stop::prefix).toList();
      for (int i = 0; i < hops.size(); i++) {
        Prefix hop = hops.get(i);
        boolean level =
            hops.stream()
                .skip(i + 1L)
                .filter(Prefix::used)
                .findFirst()
                .map(next -> replies(hop).isLevelWith(replies(next)))
                .orElse(targets.contains(hop));
        List<String> out = hop.key.out();
        Set<String> link = Set.of(out.get(out.size() - 2), hop.end());
        if (targets.contains(hop) && i == hops.size() - 1) {
          last.add(link);
        } else if (hops.stream().skip(i + 1L).anyMatch(Prefix::used)) {
          passed.add(link);
        }
        pinned.merge(
            link, hop.used() && level && (i == 0 || hops.get(i - 1).used()), Boolean::logicalOr);
      }
    }
    pinned.forEach((link, sure) -> {
      if (!sure) {
        log.assume(List.copyOf(link), Assumption.WILLING_ROUTERS);
      }
      if (last.contains(link) && !passed.contains(link)) {
        log.assume(List.copyOf(link), Assumption.WILLING_TARGET);
      }
    });
  }

  private static List<Object> router(Prefix prefix) {
    return List.of(prefix.end(), prefix.key.kind());
  }

  private Replies pooled(Prefix prefix) {
    return byRouter.computeIfAbsent(router(prefix), _ -> new Replies());
  }

  private static List<HopRoute.Stop> stops(HopRoute route) {
    return route.stops.stream()
        .filter(stop -> route.outcome != Outcome.OUTAGE || stop.index() < route.names.size())
        .toList();
  }

  private static boolean endsAtTarget(HopRoute route) {
    return (route.arrived() || route.outcome == Outcome.LOST)
        && !route.stops.isEmpty()
        && route.stops.getLast().prefix().end().equals(route.target);
  }

  private void addEnds(HopRoute route, ReplyOrder order) {
    for (HopRoute.Stop stop : stops(route)) {
      if (route.probing.method() == Probing.Method.TRACE) {
        traced.add(stop.prefix());
        boolean last = stop.prefix().end().equals(route.target);
        if (stop.index() < route.names.size()
            && route.names.get(stop.index()).stream()
                .anyMatch(name -> order.showsLimit(name) || (last && order.allowsLimit(name)))) {
          inBursts.add(router(stop.prefix()));
        }
      }
    }
    if (endsAtTarget(route)) {
      HopRoute.Stop end = route.stops.getLast();
      targets.add(end.prefix());
      byTarget.merge(router(end.prefix()), route.at(route.total, end.index()), Tally::plus);
    }
  }

  private void compare(HopRoute route) {
    List<HopRoute.Stop> stops = stops(route);
    boolean toTarget = endsAtTarget(route) && doubtTarget(stops.getLast().prefix()) == Doubt.NONE;
    for (HopRoute.Stop stop : stops) {
      List<Tally> onward =
          stops.stream()
              .filter(other -> other.index() >= stop.index())
              .map(HopRoute.Stop::index)
              .distinct()
              .map(index -> route.at(route.total, index))
              .toList();
      byPrefix.computeIfAbsent(stop.prefix(), _ -> new Replies()).add(onward, toTarget);
      if (stop.prefix().key.routers() == 1) {
        pooled(stop.prefix()).add(onward, toTarget);
      }
    }
  }

  /** A target that answers is taken to answer every probe, as it is by ping. */
  private Doubt doubtTarget(Prefix prefix) {
    Tally all = byTarget.getOrDefault(router(prefix), Tally.NONE);
    if (all.lost() == 0 || !traced.contains(prefix)) {
      return Doubt.NONE;
    }
    return all.sent() < ENOUGH
        ? Doubt.TOO_FEW
        : inBursts.contains(router(prefix)) ? Doubt.IN_BURSTS : Doubt.NONE;
  }

  /** A hop with few probes is judged on all the routes through its router. */
  private Replies judged(Prefix prefix) {
    Replies own = replies(prefix);
    return own.own().sent() >= ENOUGH || prefix.key.routers() > 1 ? own : pooled(prefix);
  }

  private Doubt doubt(Prefix prefix, Replies own) {
    Replies replies = judged(prefix);
    if (replies.own().least() == 0) {
      return Doubt.NONE;
    }
    if (own.exceedsLater() || pooled(prefix).exceedsLater() || replies.losesAlone()) {
      return Doubt.CONTRADICTED;
    }
    if (targets.contains(prefix)) {
      return doubtTarget(prefix);
    }
    if (inBursts.contains(router(prefix))) {
      return Doubt.IN_BURSTS;
    }
    if (!replies.isConfirmed()) {
      return Doubt.UNCONFIRMED;
    }
    return traced.contains(prefix) && replies.own().sent() < ENOUGH ? Doubt.TOO_FEW : Doubt.NONE;
  }

  private static String notice(Prefix prefix, Tally tally, Doubt doubt) {
    return String.format(
        Locale.ROOT,
        "%s drops %.1f%% of the %,d probes sent to it, %s; that may be %s, so its replies are set"
            + " aside",
        prefix.end(),
        100 * tally.loss(),
        tally.sent(),
        doubt.evidence,
        prefix.forked ? "its own doing, or loss on one equal-cost path" : "ICMP rate limiting");
  }
}
