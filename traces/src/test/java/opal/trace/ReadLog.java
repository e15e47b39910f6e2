package opal.trace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.log.RecordedProbes;

/** What a log amounts to: its totals, those of each route out, and when each packet was sent. */
final class ReadLog implements Recording {
  final List<String> notices = new ArrayList<>();
  final List<Long> lostAt = new ArrayList<>();
  final List<Long> answeredAt = new ArrayList<>();
  final Map<String, long[]> routes = new TreeMap<>();
  private final List<String> probes = new ArrayList<>();

  /** By route out, the delays that were reported either way, and when. */
  final Map<String, List<Delays>> delays = new TreeMap<>();

  final List<Long> timedAt = new ArrayList<>();
  final List<TracedRoute> traced = new ArrayList<>();
  int traces;
  private long sent;
  private long received;

  static Path sample(String name) {
    try {
      return Path.of(ReadLog.class.getResource("/logs/" + name).toURI());
    } catch (java.net.URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  static ReadLog of(Path file) {
    var log = new ReadLog();
    RecordedProbes.read(file, Optional.empty(), log, log.notices::add);
    return log;
  }

  static ReadLog of(String text) {
    try {
      Path file = Files.writeString(Files.createTempFile("log", ""), text);
      try {
        return of(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Received and sent, with the packets that were set aside. */
  String totals() {
    return received + "/" + sent;
  }

  /** Each route as "a>b received/sent". */
  List<String> byRoute() {
    return routes.entrySet().stream()
        .map(route -> route.getKey() + " " + route.getValue()[1] + "/" + route.getValue()[0])
        .toList();
  }

  /** The warnings, but for the one that every ping without a network gets. */
  String warnings() {
    return notices.stream()
        .filter(notice -> !notice.contains("without a network"))
        .collect(Collectors.joining("\n"));
  }

  @Override
  public void describe(boolean directed, boolean qubits) {}

  @Override
  public int declare(Probe probe) {
    probes.add(out(probe));
    return probes.size() - 1;
  }

  private static String out(Probe probe) {
    List<String> nodes = probe.routes().get(0).nodes();
    return String.join(">", nodes.subList(0, nodes.size() / 2 + 1));
  }

  @Override
  public void delays(Probe probe, long time, Delays more) {
    delays.computeIfAbsent(out(probe), route -> new ArrayList<>()).add(more);
    timedAt.add(time);
  }

  @Override
  public void accept(Delivery delivery) {
    if (!Double.isNaN(delivery.delay(0))) {
      delays
          .computeIfAbsent(probes.get(delivery.probe()), route -> new ArrayList<>())
          .add(Delays.of(delivery.delay(0)));
    }
    (delivery.complete() ? answeredAt : lostAt).add(delivery.sentAt());
    count(delivery.probe(), delivery.sentAt(), 1, delivery.complete() ? 1 : 0);
  }

  @Override
  public void count(int probe, long time, long moreSent, long moreReceived) {
    long[] totals = routes.computeIfAbsent(probes.get(probe), route -> new long[2]);
    totals[0] += moreSent;
    totals[1] += moreReceived;
    discard(moreSent, moreReceived);
  }

  @Override
  public void discard(long moreSent, long moreReceived) {
    sent += moreSent;
    received += moreReceived;
  }

  @Override
  public Optional<Route> route(String source, String target) {
    return Optional.empty();
  }

  @Override
  public void traced(TracedRoute route) {
    traced.add(route);
  }

  /** How each report ended that did not arrive, and at which node. */
  List<String> silences() {
    return traced.stream()
        .filter(route -> route.outcome() != TracedRoute.Outcome.ARRIVED)
        .map(route -> route.outcome() + " " + route.nodes().getLast())
        .toList();
  }

  @Override
  public void countTrace() {
    traces++;
  }
}
