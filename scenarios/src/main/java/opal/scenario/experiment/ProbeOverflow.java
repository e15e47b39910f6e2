package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import opal.net.packet.Fate;
import opal.net.route.Probe;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.sim.Time;

/**
 * Finds the links whose queues the probes fill by themselves, so that they cause what they measure.
 */
public final class ProbeOverflow {
  /** Fewer drops than this part of a link's probes do not show in its estimate. */
  private static final double LEAST_DROPS = 1e-4;

  /** This many probes for each other packet change the wait in a full queue by as much. */
  private static final double NOTABLE = 0.01;

  private ProbeOverflow() {}

  /**
   * The links that dropped probes from a full queue in a run, and that either had no cross traffic
   * or discipline or were offered more probes than they can send.
   */
  public static List<Link> in(Instance instance, RunResult run) {
    List<RunResult.LinkTruth> truths = run.detail().map(RunResult.Detail::links).orElse(List.of());
    List<Link> links = new ArrayList<>();
    for (int index = 0; index < truths.size(); index++) {
      RunResult.LinkTruth truth = truths.get(index);
      Link link = instance.topology().links().get(index);
      double offered = (double) RunResult.LinkTruth.total(truth.probes());
      if ((double) truth.probes().getOrDefault(Fate.QUEUE, 0L) > LEAST_DROPS * offered
          && ((RunResult.LinkTruth.total(truth.traffic()) == 0
                  && instance.scenario().network().disciplineOf(link).isEmpty())
              || exceeds(instance, link, offered / run.end().probes()))) {
        links.add(link);
      }
    }
    return links;
  }

  /**
   * The links on which probes were a notable part of the packets in a queue that overflowed. They
   * took the places of other packets there, so what they met depends on how many were sent.
   */
  public static List<Link> crowded(Instance instance, RunResult run) {
    List<RunResult.LinkTruth> truths = run.detail().map(RunResult.Detail::links).orElse(List.of());
    return IntStream.range(0, truths.size())
        .filter(link -> truths.get(link).traffic().getOrDefault(Fate.QUEUE, 0L) > 0)
        .filter(link ->
            RunResult.LinkTruth.total(truths.get(link).probes())
                > NOTABLE * RunResult.LinkTruth.total(truths.get(link).traffic()))
        .mapToObj(instance.topology().links()::get)
        .toList();
  }

  /** The links that a plan offers more probes than they can send in some direction. */
  public static List<Link> in(PlanResult result) {
    Instance instance = result.instance();
    Map<List<String>, Double> parts = new LinkedHashMap<>();
    long total = result.plan().totalProbes();
    for (int m : result.plan().used()) {
      Probe probe = instance.probes().get(m);
      double part = (double) result.plan().count(m) / total;
      for (int hop = 0; hop < probe.hops(); hop++) {
        parts.merge(List.of(probe.from(hop), probe.to(hop)), part, Double::sum);
      }
    }
    Topology topology = instance.topology();
    Set<Link> links = new LinkedHashSet<>();
    parts.forEach((hop, part) -> {
      Link link = topology.links().get(topology.link(hop.get(0), hop.get(1)));
      if (exceeds(instance, link, part)) {
        links.add(link);
      }
    });
    return List.copyOf(links);
  }

  /** Whether this part of the agent's probes is more than the link's rate. */
  private static boolean exceeds(Instance instance, Link link, double part) {
    AgentConfig agent = instance.scenario().agent();
    return part * 8 * agent.bytes() * Time.SECOND / agent.interval() > link.get(Attribute.RATE);
  }
}
