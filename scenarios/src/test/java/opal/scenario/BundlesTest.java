package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parallel links that are kept apart, from the scenario to the replay of its trace. */
class BundlesTest extends WithWorkspace {
  private static final String CHAIN =
      """
      network:
        parallel: keep
        loss: 1%
        links:
          - {source: a, target: r}
          - {source: r, target: s, loss: 0%}
          - {source: r, target: s, loss: 20%}
          - {source: s, target: b}
          - {source: s, target: c}
          - {source: r, target: d}
      agent: {budget: 20000}
      schedulers: [uniform]
      """;

  private static Map<String, Double> losses(Workspace.Outcome outcome) {
    return outcome.succeeded().table("estimates.csv").stream()
        .filter(row -> !row.get("loss").isEmpty())
        .collect(
            Collectors.toMap(
                row -> row.get("source") + ">" + row.get("target"),
                row -> Workspace.number(row, "loss")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "probes.routing=shortest",
        "probes.routing=ecmp",
        "probes.routing=source",
        "probes.kind=round-trip",
        "probes.kind=mixed"
      })
  void theBadMemberIsFoundAndTheTraceReplaysAlike(String setting) {
    var run = work.opal("run", work.write("s.yaml", CHAIN), setting);
    Map<String, Double> found = losses(run);
    // With over 2,000 packets on each route, a member's standard error is below 0.8%.
    assertThat(found.get("r>s (member 1)")).isLessThan(0.03);
    assertThat(found.get("r>s (member 2)")).isBetween(0.17, 0.23);

    var replay = work.opal("replay", run.results().resolve("traces/uniform-0-0.csv.gz"));
    assertThat(losses(replay).values().stream().sorted().toList())
        .usingElementComparator((one, other) -> Math.abs(one - other) < 1e-6 ? 0 : 1)
        .isEqualTo(found.values().stream().sorted().toList());

    var again =
        work.opal(
            "run",
            work.write("n.yaml", "agent: {budget: 1000}"),
            "network.file=" + replay.results().resolve("network.csv"));
    assertThat(again.succeeded().table("estimates.csv"))
        .hasSize(6)
        .filteredOn(row -> row.get("target").endsWith("(member 2)"))
        .singleElement()
        .satisfies(row -> assertThat(Workspace.number(row, "true_loss")).isBetween(0.17, 0.23));
  }

  @Test
  void mergingIsTheDefault() {
    var run = work.opal("run", work.write("s.yaml", CHAIN), "network.parallel=merge");
    // Six routes of 3,333 packets give the link a standard error of 0.34%.
    assertThat(losses(run).get("r>s")).isCloseTo(0.1, within(StandardErrors.ALLOWED * 0.0034));
    assertThat(run.err()).contains("network.parallel: keep");
  }

  @Test
  void oneDirectionOfOneMemberCanChange() {
    String scenario =
        CHAIN + "probes: {monitors: all}\nchanges: [{at: 0s, link: s>r (member 1), loss: 50%}]";
    Map<String, Double> found =
        losses(work.opal("run", work.write("s.yaml", scenario), "network.directed=true"));
    // These bounds are four standard errors, of 1.25% at a loss of 50% and of 1% at 20%.
    assertThat(found.get("s>r (member 1)")).isBetween(0.45, 0.55);
    assertThat(found.get("r>s (member 1)")).isZero();
    assertThat(found.get("s>r (member 2)")).isBetween(0.16, 0.24);
  }

  @Test
  void aBundleIsNeverTakenForOneOfItsMembers() {
    String file = work.write("s.yaml", CHAIN);
    work.opal("run", file, "probes.routes={p: a>r>s>b}").refused("bundle", "r>s (member 1)");
    work.opal("run", file, "network.override=[{link: r>s, loss: 5%}]").refused("bundle");
    work.opal("run", file, "probes.routes={p: a>r>s (member 3)}").refused("r>s (member 2)");
    work.opal("run", file, "probes.routes={p: a>r (member 1)}").refused("no bundle");
    String links = work.write("links.csv", "source,target\na,b\na,b\n");
    String counts = work.write("counts.csv", "source,target,sent,received\na,b,100,90\n");
    work.opal("replay", counts, "--network", links, "--keep-parallel").refused("unknown member");
  }
}
