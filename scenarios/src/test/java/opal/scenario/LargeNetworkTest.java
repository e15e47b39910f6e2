package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The limit on designs applies to a group of links that probes tie together, and only to designs.
 */
class LargeNetworkTest extends WithWorkspace {
  /** Every probe crosses the link of one of two senders, which ties all 6,100 links together. */
  private static final String STAR =
      """
      network: {generate: {star: {links: 6100}}, loss: 5%}
      probes: {monitors: leaves, senders: [n1, n2]}
      agent: {budget: 15000}
      trace: none
      """;

  @Test
  @Tag("slow")
  void uniformRunsWithoutTheOptimum() {
    var run =
        work.opal("run", work.write("s.yaml", STAR), "schedulers=uniform", "agent.criterion=D")
            .succeeded();
    assertThat(run.err())
        .contains("tie 6,100 links together", "left empty")
        .doesNotContain("delivered");
    Map<String, String> end = run.table("runs.csv").get(0);
    assertThat(List.of(end.get("criterion"), end.get("optimum"), end.get("regret")))
        .containsOnly("");
    assertThat(Workspace.number(end, "mse")).isPositive();
    assertThat(Workspace.number(end, "coverage")).isGreaterThan(StandardErrors.leastCoverage(6100));
  }

  @Test
  @Tag("slow")
  void aRunSaysThatItsVariancesAreSampled() {
    String fabric =
        """
        network: {generate: {fat-tree: {k: 22}}, loss: 2%}
        probes: {monitors: leaves, routing: ecmp}
        agent: {budget: 300000, interval: 10us}
        schedulers: [uniform]
        """;
    var run = work.opal("run", work.write("s.yaml", fabric)).succeeded();
    assertThat(run.out()).contains("too large for exact variances");
    assertThat(run.text("summary.json")).contains("\"variances\": \"sampled\"");
  }

  @Test
  void workThatNeedsADesignIsRefused() {
    String file = work.write("s.yaml", STAR);
    work.opal("run", file).refused("scheduler greedy", "limit of 6,000 links", "uniform");
    work.opal("plan", file).refused("a plan", "limit of 6,000 links");
    work.opal("run", file, "schedulers=uniform", "agent.precision=1%")
        .refused("agent.precision", "limit of 6,000 links");
  }

  @Test
  void independentGroupsAreDesignedApart() {
    String file =
        work.write(
            "s.yaml",
            "network: {generate: {grid: {rows: 56, columns: 56}}, loss: 10%}\n"
                + "probes: {monitors: all}");
    // Each of the 6,160 links has a probe of its own, and so a variance of 0.09 × 6,160 per probe
    // sent.
    assertThat(Workspace.number(work.opal("plan", file).succeeded().summary("criterion")))
        .isCloseTo(0.09 * 6160 * 6160, withinPercentage(0.01));
  }
}
