package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Designs and scores on networks too large for a dense matrix. */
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
  void everySchedulerRunsAndIsScored() {
    var run =
        work.opal(
                "run",
                work.write("s.yaml", STAR),
                "schedulers=uniform,greedy,opal,iterative,oracle",
                "agent.budget=300000")
            .succeeded();
    assertThat(run.out()).contains("criterion and optimum are estimates");
    assertThat(run.err()).doesNotContain("warning");
    assertThat(run.mean("oracle", "criterion"))
        .isCloseTo(run.mean("oracle", "optimum"), withinPercentage(3));
    for (Map<String, String> end : run.table("runs.csv")) {
      assertThat(Workspace.number(end, "criterion") / Workspace.number(end, "optimum"))
          .as(end.get("scheduler"))
          .isBetween(0.97, 1.5);
      assertThat(Workspace.number(end, "coverage"))
          .isGreaterThan(StandardErrors.leastCoverage(6100));
    }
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
  @Tag("slow")
  void aPlanSaysThatItsEfficiencyIsEstimated() {
    var plan = work.opal("plan", work.write("s.yaml", STAR), "agent.precision=2%").succeeded();
    assertThat(plan.out()).contains("estimates, not proofs");
    assertThat(plan.summary("efficiency_proven")).isEqualTo(false);
    // A leaf is known through its two routes, of which each is worth this, and the senders all but
    // exactly.
    double variance = (1 - 0.95 * 0.95) * 6100;
    assertThat(Workspace.number(plan.summary("criterion")))
        .isCloseTo(variance * 6100, withinPercentage(5));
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
