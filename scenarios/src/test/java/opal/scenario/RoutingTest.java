package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys that decide probes' routes. */
class RoutingTest extends WithWorkspace {
  private static final String FABRIC =
      """
      network:
        generate: {leaf-spine: {spines: 3, leaves: 3, hosts: 3}}
        loss: 0.1%
        override: [{link: spine2>leaf1, loss: 10%}]
      probes: {monitors: leaves}
      agent: {budget: 20000}
      schedulers: [uniform]
      trace: none
      """;

  private static final String SQUARE =
      """
      source,target,loss,weight,delay
      a,b,1%,5,1ms
      b,d,1%,5,1ms
      a,c,1%,2,4ms
      c,d,1%,2,4ms
      a,d,1%,4,3ms
      """;

  @Test
  void ecmpFindsTheFaultThatOnePathMissesAndTheUserIsToldOfIt() {
    String file = work.write("s.yaml", FABRIC);
    assertThat(work.opal("run", file).succeeded().err())
        .contains("no probe crosses 6 of 18 links", "probes.routing: ecmp");
    for (String kind : List.of("unicast", "round-trip")) {
      var run = work.opal("run", file, "probes.routing=ecmp", "probes.kind=" + kind).succeeded();
      assertThat(run.err()).doesNotContain("ecmp", "cannot identify");
      // About 4,000 packets cross the link, for a standard error of 0.5%.
      assertThat(
              Workspace.byLink(run.table("estimates.csv"), "loss").get(Set.of("spine2", "leaf1")))
          .isBetween(0.08, 0.12);
    }
  }

  @Test
  void aSubsetIsSavedSoThatItRunsAgainAlike() {
    var run =
        work.opal(
            "run", work.write("s.yaml", FABRIC), "probes.routing=ecmp", "probes.max_paths=40");
    assertThat(run.succeeded().out()).contains("40 distinct probes");
    Workspace.assertSameTables(run, work.opal("run", run.results().resolve("scenario.yaml")));
  }

  @ParameterizedTest
  @CsvSource({
    "shortest,hops,a>d",
    "shortest,delay,a>b>d",
    "ecmp,delay,a>b>d",
    "ecmp,weight,a>c>d a>d"
  })
  void pathsGoByTheChosenCost(String routing, String cost, String routes) {
    work.write("links.csv", SQUARE);
    String file = work.write("s.yaml", "network: {file: links.csv}\nprobes: {monitors: [a, d]}");
    var plan =
        work.opal("plan", file, "probes.routing=" + routing, "probes.shortest_by=" + cost)
            .succeeded();
    assertThat(plan.table("allocation.csv").stream().map(row -> row.get("route")))
        .containsExactlyInAnyOrder(routes.split(" "));
    assertThat(plan.err()).doesNotContain("ecmp");
  }

  @Test
  void aWeightMattersOnlyToPathsThatGoByIt() {
    work.write("links.csv", "source,target,loss,weight\na,b,1%,-2\nb,c,1%,heavy\n");
    String file = work.write("s.yaml", "network: {file: links.csv}");
    assertThat(work.opal("plan", file).succeeded().err()).contains("weight is not read");
    work.opal("plan", file, "probes.shortest_by=weight").refused("a-b has the weight -2");
  }

  @Test
  void keysWithoutEffectAreRefused() {
    String file = work.write("s.yaml", FABRIC);
    work.opal("run", file, "probes.max_paths=40").refused("probes.routing to ecmp");
    work.opal("run", file, "probes.routing=source", "probes.shortest_by=delay")
        .refused("source routing");
    work.opal("run", file, "probes.routing=ecmp", "probes.kind=multicast").refused("probes.kind");
  }

  @Test
  void weightsByDirectionAreAveragedOnlyWithANotice() {
    work.write("links.csv", "source,target,weight\na,b,1\nb,a,9\na,c,2\nc,b,2\n");
    String file =
        work.write(
            "s.yaml",
            "network: {file: links.csv}\nprobes: {monitors: [a, b], shortest_by: weight}");
    assertThat(work.opal("plan", file).succeeded().err()).contains("a weight for each direction");
    assertThat(work.opal("plan", file, "network.directed=true").succeeded().table("allocation.csv"))
        .extracting(row -> row.get("route"))
        .containsExactlyInAnyOrder("a>b", "b>c>a");
  }
}
