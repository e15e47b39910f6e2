import java.util.List;
import java.util.stream.Stream;
import opal.agent.model.Estimator;
import opal.agent.model.Evidence;
import opal.agent.model.LinkEstimate;
import opal.agent.model.loss.LossModel;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;

/** Estimates three links' loss from the counts of three routes, without a simulator. */
public class Estimate {
  public static void main(String[] args) {
    var star =
        new Topology(List.of(new Link("r", "a"), new Link("r", "b"), new Link("r", "c")), false);
    List<Probe> probes =
        Stream.of("a>r>b", "a>r>c", "b>r>c")
            .map(route -> new Probe(route, List.of(Route.parse(route))))
            .toList();

    var model = new LossModel();
    var evidence = new Evidence(model, probes);
    evidence.add(0, 1000, 720);
    evidence.add(1, 1000, 630);
    evidence.add(2, 1000, 560);

    List<LinkEstimate> links =
        model.bind(new ProbeSet(star, probes), Estimator.MLE).assess(evidence).links();
    for (int link = 0; link < links.size(); link++) {
      System.out.println(star.links().get(link) + " " + links.get(link));
    }
  }
}
