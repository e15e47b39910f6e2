package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.scenario.config.ClockConfig;
import opal.scenario.config.NetworkConfig;
import opal.scenario.config.RandomFaults;
import opal.scenario.config.UniformRange;
import opal.sim.RandomStreams;
import org.junit.jupiter.api.Test;

/** The keys {@code network.faults} and {@code network.override}. */
class FaultsAndOverridesTest extends WithWorkspace {
  private String star(String keys) {
    return work.write(
        "star.yaml",
        "network: {generate: {star: {links: 6}}, loss: 1%, "
            + keys
            + "}\n"
            + "agent: {budget: 300}\nschedulers: [uniform]\ntrace: none\n");
  }

  /** The links that do not lose the usual 1%. */
  private static Map<String, Double> unusual(Workspace.Outcome run) {
    return run.succeeded().table("estimates.csv").stream()
        .filter(row -> Workspace.number(row, "true_loss") != 0.01)
        .collect(
            Collectors.toMap(
                row -> row.get("source") + ">" + row.get("target"),
                row -> Workspace.number(row, "true_loss")));
  }

  @Test
  void everyPairOfLinksIsEquallyLikelyToBeFaulty() {
    var faults =
        new RandomFaults(
            2, Map.of(Attribute.LOSS, new UniformRange(0.2, 0.4)), Optional.empty(), "");
    var network =
        new NetworkConfig(
            new NetworkConfig.Listed(Generators.star(5)),
            Map.of(),
            Optional.empty(),
            "drop-tail",
            Map.of(),
            ClockConfig.EXACT,
            faults,
            List.of(),
            Optional.empty(),
            false,
            false,
            "");
    int draws = 5000;
    Map<String, Integer> pairs = new HashMap<>();
    double sum = 0;
    for (int instance = 0; instance < draws; instance++) {
      List<Link> faulty =
          network.draw(RandomStreams.ofInstance(1, instance)).links().stream()
              .filter(link -> link.states(Attribute.LOSS))
              .toList();
      assertThat(faulty).hasSize(2);
      pairs.merge(faulty.toString(), 1, Integer::sum);
      sum += faulty.get(0).get(Attribute.LOSS);
    }
    assertThat(pairs).hasSize(10);
    assertThat(pairs.values())
        .allSatisfy(count ->
            assertThat((double) count)
                .isCloseTo(draws / 10.0, within(4 * Math.sqrt(draws * 0.09))));
    assertThat(sum / draws).isCloseTo(0.3, within(4 * 0.2 / Math.sqrt(12.0 * draws)));
  }

  @Test
  void moreFaultsKeepTheFewerAndAnOverrideWins() {
    String scenario = star("faults: {count: 2, loss: {uniform: [10%, 20%]}}");
    Map<String, Double> two = unusual(work.opal("run", scenario));
    assertThat(two).hasSize(2);
    assertThat(unusual(work.opal("run", scenario, "network.faults.count=3")))
        .hasSize(3)
        .containsAllEntriesOf(two);
    String link = two.keySet().iterator().next();
    two.put(link, 0.5);
    assertThat(
            unusual(
                work.opal("run", scenario, "network.override=[{link: " + link + ", loss: 50%}]")))
        .isEqualTo(two);
  }

  @Test
  void planSeesAnOverrideAsItSeesAListedLink() {
    String listed =
        work.write(
            "listed.yaml",
            "network: {links: [{source: n0, target: n1}, {source: n0, target: n2, loss: 30%},"
                + " {source: n0, target: n3}]}");
    Workspace.Outcome overridden =
        work.opal(
            "plan", star("override: [{link: n2>n0, loss: 30%}]"), "network.generate.star.links=3");
    assertThat(overridden.succeeded().text("allocation.csv"))
        .isEqualTo(work.opal("plan", listed).succeeded().text("allocation.csv"));
  }

  @Test
  void aOneWayOverrideMakesLinksDirectedAndIsSaved() {
    Workspace.Outcome run =
        work.opal(
            "run",
            star(
                "override: [{link: n1>n0, loss: 5%}, {link: n0>n1, loss: 7%}, {link: n0>n2, loss:"
                    + " 9%}]"));
    assertThat(unusual(run))
        .isEqualTo(Map.of("n1>n0", 0.05, "n0>n1", 0.07, "n0>n2", 0.09, "n2>n0", 0.09));
    Workspace.assertSameTables(
        run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void mistakesAreNamed() {
    work.opal("run", star("faults: {count: 7, loss: 5%}"))
        .refused("network.faults.count", "only 6 links");
    work.opal("run", star("faults: {count: 1}")).refused("network.faults.loss is missing");
    work.opal("run", star("override: [{link: n1>n2, loss: 5%}]"))
        .refused("star.yaml:1", "no link from n1 to n2");
    work.opal("run", star("override: [{link: n1>n0}]")).refused("sets nothing");
    work.opal("run", star("directed: false, override: [{link: n1>n0, direction: one, loss: 0}]"))
        .refused("needs directed links");
    work.opal("run", star("infidelity: 1%")).refused("werner");
  }
}
