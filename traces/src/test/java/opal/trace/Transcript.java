package opal.trace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.log.RecordedProbes;

/** A recording that writes down what it is told. */
final class Transcript implements Recording {
  final List<String> lines = new ArrayList<>();
  final List<String> notices = new ArrayList<>();
  final List<Probe> probes = new ArrayList<>();
  boolean directed;
  boolean qubits;

  static Transcript of(Path file) {
    var transcript = new Transcript();
    RecordedProbes.read(file, Optional.empty(), transcript, transcript.notices::add);
    return transcript;
  }

  @Override
  public void describe(boolean isDirected, boolean areQubits) {
    directed = isDirected;
    qubits = areQubits;
  }

  @Override
  public int declare(Probe probe) {
    probes.add(probe);
    return probes.size() - 1;
  }

  @Override
  public void count(int probe, long time, long sent, long received) {
    lines.add(probes.get(probe).routes() + " " + received + "/" + sent);
  }

  @Override
  public Optional<Route> route(String source, String target) {
    return Optional.of(source)
        .filter("a"::equals)
        .map(known -> new Route(List.of(source, "via", target)));
  }

  @Override
  public void accept(Delivery delivery) {
    Probe probe = probes.get(delivery.probe());
    var line =
        new StringBuilder(
            delivery.seq() + " " + probe + " " + probe.routes() + " " + delivery.sentAt());
    for (int i = 0; i < delivery.receivers(); i++) {
      line.append(
          delivery.delivered(i)
              ? " " + delivery.receivedAt(i) + (delivery.flipped(i) ? "x" : "")
              : " lost");
    }
    lines.add(line.toString());
  }
}
