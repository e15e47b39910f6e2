package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import opal.trace.TracedRoute.Outcome;

/** The route that a path is taken to show. The stages of {@link HopModel} fill it in. */
final class HopRoute {
  /** The sum of the path's reports. */
  final Sample total;

  final Probing probing;

  /** Each of its samples, by its position among all in order of time. */
  final List<Integer> positions = new ArrayList<>();

  /** The routers that answered at each place, up to the target or the last that did. */
  final List<List<Hop.Name>> names = new ArrayList<>();

  /** The nodes at each place: none if it is silent, and several on equal-cost paths. */
  final List<List<String>> hops = new ArrayList<>();

  /** The places whose counts are not those of the nodes there. */
  final BitSet uncounted = new BitSet();

  /** The probes to each hop, in order. */
  final List<Stop> stops = new ArrayList<>();

  Outcome outcome = Outcome.UNANSWERED;

  /** Whether routers answered with errors. */
  boolean refused;

  /** The places whose routers sent the probes round a loop. */
  final BitSet loop = new BitSet();

  /** The node that it was aimed at, or empty. */
  String target = "";

  /** The route to a hop, and the index of that hop's row. */
  record Stop(int index, Prefix prefix) {}

  HopRoute(Sample total) {
    this.total = total;
    probing = total.path().probing();
    refused = total.path().refusal() != Refusal.NONE;
  }

  boolean arrived() {
    return outcome == Outcome.ARRIVED;
  }

  /** Its outcome, where an error that a router sent says more than silence does. */
  Outcome finding() {
    List<List<Hop.Name>> rest =
        total.path().rows().subList(names.size(), total.path().rows().size());
    // mtr shows an error as an earlier router's second answer. Among silent hops it may be a stray.
    boolean error =
        total.path().refusal() != Refusal.NONE
            || (refused && rest.stream().noneMatch(List::isEmpty));
    return error && (outcome == Outcome.OUTAGE || outcome == Outcome.UNANSWERED)
        ? Outcome.UNREACHABLE
        : outcome;
  }

  /** Reports with the same ends, whatever their packets. */
  List<Object> ends() {
    List<String> aliases = probing.target().aliases();
    return List.of(probing.sender(), aliases.isEmpty() ? total.path().log() : aliases.getFirst());
  }

  /** Reports with the same ends and the same kind of packets, whatever their flow. */
  List<Object> series() {
    return List.of(ends(), probing.kind());
  }

  /** The last node that answered, or the sender. */
  String last() {
    int answered = Math.min(names.size(), hops.size());
    return answered == 0 ? probing.sender() : hops.get(answered - 1).getFirst();
  }

  /** Whether the two have the same nodes wherever both have any, among so many first hops. */
  boolean agrees(HopRoute other, int count) {
    for (int i = 0; i < Math.min(count, Math.min(hops.size(), other.hops.size())); i++) {
      List<String> own = hops.get(i);
      if (!own.isEmpty() && !other.hops.get(i).isEmpty() && !own.equals(other.hops.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** The probes that a sample sends to each hop. */
  static long width(Sample sample) {
    return sample.tallies().stream().mapToLong(Tally::sent).max().orElse(0);
  }

  /** A sample's probes to a hop. Hops that were added after the last answer lost them all. */
  Tally at(Sample sample, int index) {
    if (index >= names.size()) {
      long sent = width(sample);
      return new Tally(sent, sent, sent, sent);
    }
    return uncounted.get(index) || probing.method() == Probing.Method.UNCOUNTED
        ? Tally.NONE
        : sample.tallies().get(index);
  }

  /** A sample's times at a hop. */
  Timings timings(Sample sample, int index) {
    return index >= names.size() || uncounted.get(index)
        ? Timings.NONE
        : sample.timings().get(index);
  }
}
