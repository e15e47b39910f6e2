package opal.scenario.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import opal.agent.node.AgentNode;
import opal.net.packet.Network;
import opal.net.topology.Topology;
import opal.scenario.spec.Scenario;
import opal.trace.capture.Addresses;
import opal.trace.capture.AsciiWriter;
import opal.trace.capture.PcapWriter;
import opal.trace.table.TraceWriter;

/** The files that one run writes as it goes: its trace and its packet captures. */
final class Recorders implements Closeable {
  private final List<Closeable> open = new ArrayList<>();

  /** Subscribes the writers that the scenario asks for. */
  void attach(Run run, Path folder, Network network, AgentNode agent) throws IOException {
    Scenario scenario = run.instance().scenario();
    Topology topology = run.instance().topology();
    if (scenario.traces(run.replication())) {
      agent.subscribe(
          keep(
              new TraceWriter(
                  file(folder, run, ".csv.gz"),
                  run.instance().probes().all(),
                  topology.directed(),
                  scenario.agent().model().quantum())));
    }
    if (run.isFirst() && scenario.captures(Scenario.Capture.ASCII)) {
      network.subscribe(keep(new AsciiWriter(file(folder, run, ".tr"), new Addresses(topology))));
    }
    if (run.isFirst() && scenario.captures(Scenario.Capture.PCAP)) {
      network.subscribe(keep(new PcapWriter(file(folder, run, ".pcap"), new Addresses(topology))));
    }
  }

  private static Path file(Path folder, Run run, String ending) throws IOException {
    return Files.createDirectories(folder).resolve(run.name() + ending);
  }

  private <T extends Closeable> T keep(T writer) {
    open.add(writer);
    return writer;
  }

  @Override
  public void close() throws IOException {
    for (Closeable writer : open) {
      writer.close();
    }
  }
}
