package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.Extensions;
import opal.scenario.config.Scenario;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.TrafficConfig;
import opal.scenario.config.TrafficFlow;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.sim.RandomStreams;

/**
 * A scenario of {@code benchmarks/jobs}, with the file that tells the ns-3 program the same job.
 */
record Ns3Job(Path scenario, Path file, List<Probe> probes) {
  static Ns3Job of(Bench bench, String name) throws IOException {
    Path path = Path.of("benchmarks/jobs", name + ".yaml");
    Instance instance =
        new Campaign(
                ScenarioSource.load(path.toString(), notice -> {}), Extensions.NONE, notice -> {})
            .firsts()
            .get(0);
    Scenario scenario = instance.scenario();
    List<String> lines = new ArrayList<>();
    for (Link link : instance.topology().links()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "link %s %s %s %.0f %.0f %.0f",
              link.source(),
              link.target(),
              link.get(Attribute.LOSS),
              link.get(Attribute.DELAY),
              link.get(Attribute.RATE),
              link.get(Attribute.QUEUE)));
    }
    for (int probe = 0; probe < instance.probes().size(); probe++) {
      for (Route route : instance.probes().get(probe).routes()) {
        lines.add("route " + probe + " " + String.join(" ", route.nodes()));
      }
    }
    for (TrafficFlow flow :
        TrafficFlow.of(
            scenario.traffic(),
            instance.topology(),
            scenario.probes(),
            RandomStreams.ofInstance(scenario.seed(), instance.index()))) {
      TrafficConfig traffic = flow.source();
      lines.add(
          "traffic "
              + Math.round(traffic.gap())
              + " "
              + traffic.bytes()
              + " "
              + String.join(" ", flow.route().nodes()));
    }
    lines.add("agent " + scenario.agent().interval() + " " + scenario.agent().bytes());
    return new Ns3Job(path, Files.write(bench.file(name + ".txt"), lines), instance.probes().all());
  }
}
