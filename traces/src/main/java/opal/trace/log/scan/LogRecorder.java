package opal.trace.log.scan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.sim.Time;
import opal.text.Advice;
import opal.text.Names;
import opal.trace.Assumption;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.PacketKind;
import opal.trace.Recording;
import opal.trace.TracedRoute;
import opal.trace.table.NodesTable;

/**
 * What the readers of other tools' logs share: from addresses to probes, from outcomes to the
 * recording, and the account of what was left out.
 */
public final class LogRecorder {
  /** The sender's name when nothing gives one. */
  private static final String UNNAMED = "sender";

  private static final int MOST_NOTICES = 200;
  private static final int LINES_NAMED = 10;
  private static final int ALIKE_SHOWN = 3;

  private final String name;
  private final Notices listener;
  private final Optional<String> sender;
  private final Recording recording;
  private final Delivery delivery = new Delivery();
  private final Set<String> notices = new HashSet<>();
  private final List<String> unreadNumbers = new ArrayList<>();
  private final Set<List<String>> pingedAsOneLink = new HashSet<>();
  private final Map<Integer, Probe> probes = new HashMap<>();
  private String firstUnread = "";
  private String firstHost = "";
  private long unread;
  private long seq;
  private boolean empty = true;

  /** Takes what messages call the log, and the sender that the user named, if any. */
  public LogRecorder(String name, Notices listener, Optional<String> sender, Recording recording) {
    this.name = name;
    this.listener = listener;
    this.sender = sender;
    this.recording = recording;
  }

  /** Nanoseconds from a number of milliseconds. */
  public static long milliseconds(String text) {
    return Math.round(Math.min(1e9, Double.parseDouble(text.replace(',', '.'))) * Time.MILLISECOND);
  }

  /** Nanoseconds from Windows' whole milliseconds, in which "<1" or 0 is some part of one. */
  public static long wholeMilliseconds(String text) {
    long time = milliseconds(text.replace("<", ""));
    return text.startsWith("<") ? time / 2 : Math.max(time, Time.MILLISECOND / 2);
  }

  /** When an echo was sent, from when its reply was stamped. Either time may be unknown. */
  public static long sentAt(long stamp, long roundTrip) {
    return stamp == Delivery.UNKNOWN ? stamp : Math.max(0, stamp - Math.max(0, roundTrip));
  }

  /** Warns the user, once for each wording, with the options that bear on it. */
  public void notice(String notice, String... options) {
    if (notices.size() < MOST_NOTICES && notices.add(notice)) {
      Advice.give(listener, notice, options);
      if (notices.size() == MOST_NOTICES) {
        listener.add("further warnings about this file are left out");
      }
    }
  }

  /** Gives the first few of many like warnings, and then how many more things there are. */
  public void notices(Collection<String> alike, String things) {
    boolean many = alike.size() > ALIKE_SHOWN + 1;
    alike.stream().limit(many ? ALIKE_SHOWN : alike.size()).forEach(this::notice);
    if (many) {
      notice("the same holds for " + Names.count(alike.size() - ALIKE_SHOWN, "more " + things));
    }
  }

  /** Notes that the log holds probes, which may be recorded only after later logs are read. */
  public void found() {
    empty = false;
  }

  /** Counts a traceroute. */
  public void countTrace() {
    recording.countTrace();
  }

  /** Passes on what a report shows of its route. */
  public void traced(TracedRoute route) {
    recording.traced(route);
  }

  /** Passes on what the loss of a traced link rests on. */
  public void assume(List<String> link, Assumption assumption) {
    recording.assume(link.getFirst(), link.getLast(), assumption);
  }

  /** Notes a line that was not understood, for {@link #reportUnread}. */
  public void unread(long number, String text) {
    if (unread++ == 0) {
      firstUnread = Names.quote(text);
    }
    if (unread <= LINES_NAMED) {
      unreadNumbers.add(Long.toString(number));
    }
  }

  /** Warns of the lines that were not understood, or refuses a file that has nothing else. */
  public void reportUnread() {
    if (empty && unread > 0) {
      throw new InputException(
          name + ":" + unreadNumbers.get(0),
          "found no probe to a named target, and this line is not understood: " + firstUnread);
    }
    String numbers = String.join(", ", unreadNumbers);
    if (unread == 1) {
      listener.add("line " + numbers + " is not understood, and is left out: " + firstUnread);
    } else if (unread > 1) {
      listener.add(
          "lines "
              + numbers
              + (unread > LINES_NAMED ? " and " + (unread - LINES_NAMED) + " more" : "")
              + " are not understood, and are left out; the first is "
              + firstUnread);
    }
  }

  /** Whether no packet has been found so far. */
  public boolean isEmpty() {
    return empty;
  }

  /** The node with these addresses and names, best first. */
  public String node(List<String> aliases) {
    return recording.node(aliases);
  }

  /**
   * The node that the user named or, failing that, the log.
   *
   * @param host what the line's wrapping calls it, or empty
   * @param own what the tool calls it, or empty
   */
  public String sender(String host, String own) {
    firstHost = firstHost.isEmpty() ? host : firstHost;
    if (sender.isPresent() && !host.isEmpty() && !host.equals(firstHost)) {
      notice(
          "it holds the lines of several hosts, all taken as "
              + sender.get()
              + "'s; leave out "
              + sender.get()
              + "= to keep them apart");
    }
    List<String> names = Stream.of(host, own).filter(each -> !each.isEmpty()).toList();
    return node(sender.map(List::of).orElse(names.isEmpty() ? List.of(UNNAMED) : names));
  }

  /** The route between two nodes, if the network is known. */
  public Optional<Route> route(String from, String to, boolean fromSender) {
    try {
      return recording.route(from, to);
    } catch (InputException e) {
      String advice =
          fromSender && sender.isEmpty()
              ? "; name the sender, as in NODE=" + name + ", and give the nodes' addresses"
              : "; give the nodes' addresses";
      throw new InputException(e.getMessage() + advice).see("nodes");
    }
  }

  /** Stands for a route that is not known. */
  private Route oneLink(String from, String to) {
    notice(
        "without a network, the whole path to each target counts as one link, whose loss is that"
            + " of one direction",
        "network");
    return new Route(List.of(from, from.equals(to) ? to + " (itself)" : to));
  }

  /** Declares the probe from one address to another. Without a network it crosses one link. */
  public int oneWay(String from, String to) {
    String source = node(List.of(from));
    String target = node(List.of(to));
    Route route = route(source, target, false).orElseGet(() -> oneLink(source, target));
    return declare(new Probe(route.toString(), List.of(route)), PacketKind.UNKNOWN);
  }

  /** Declares a probe. */
  public int declare(Probe probe, PacketKind kind) {
    int index = recording.declare(probe, kind);
    probes.putIfAbsent(index, probe);
    return index;
  }

  /** Offers the totals of a flow whose path is not known, and returns whether they were taken. */
  public boolean countFlow(String from, String to, long sent, long received) {
    return recording.countFlow(node(List.of(from)), node(List.of(to)), sent, received);
  }

  /** Declares the probe from a node to a target, known by these addresses or names, and back. */
  public int echo(String from, List<String> target) {
    return echo(from, target, kind("ICMP", ""));
  }

  /** The same, for packets of which the log tells more. */
  public int echo(String from, List<String> target, PacketKind kind) {
    String to = node(target);
    Optional<Route> known = route(from, to, true);
    if (known.isEmpty()) {
      target.forEach(alias -> pingedAsOneLink.add(List.of(from, NodesTable.key(alias))));
    }
    Route out = known.orElseGet(() -> oneLink(from, to));
    return declare(andBack(out.target(), out.andBack()), kind);
  }

  /** Whether an earlier ping in this log made the whole path to a target one link. */
  public boolean isOneLink(String from, List<String> target) {
    return target.stream()
        .anyMatch(alias -> pingedAsOneLink.contains(List.of(from, NodesTable.key(alias))));
  }

  /** The probe whose round trip turns at a target. */
  public static Probe andBack(String target, Route roundTrip) {
    return new Probe(roundTrip.source() + " to " + target + " and back", List.of(roundTrip));
  }

  /** A kind of packets, whose size is taken as unknown unless it is a number. */
  public static PacketKind kind(String protocol, String size) {
    return new PacketKind(protocol, size.matches("\\d{1,5}") ? Integer.parseInt(size) : 0);
  }

  /** Records a packet that was lost. */
  public void lost(int probe, long sentAt) {
    empty = false;
    recording.accept(delivery.start(seq++, probe, 1, sentAt));
  }

  /** Records a packet that came back. Either time may be unknown. */
  public void answered(int probe, long sentAt, long roundTrip) {
    empty = false;
    delivery.start(seq++, probe, 1, sentAt);
    recording.accept(
        roundTrip == Delivery.UNKNOWN
            ? delivery.arrive(0, Delivery.UNKNOWN, false)
            : delivery.arriveAfter(0, roundTrip));
  }

  /** Records the delays of packets that were recorded only as totals. */
  public void delays(int probe, long time, Delays delays) {
    delays(requireNonNull(probes.get(probe)), time, delays);
  }

  /** Records the delays of a probe that need not have been declared. */
  public void delays(Probe probe, long time, Delays delays) {
    recording.delays(probe, time, delays);
  }

  /** Records totals, if they hold any packet. */
  public void count(int probe, long time, long sent, long received) {
    if (sent > 0) {
      empty = false;
      recording.count(probe, time, sent, Math.max(0, Math.min(sent, received)));
    }
  }

  /** Records totals that say nothing about the links. */
  public void discard(long sent, long received) {
    if (sent > 0) {
      empty = false;
      recording.discard(sent, Math.max(0, Math.min(sent, received)));
    }
  }
}
