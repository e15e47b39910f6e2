package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code opal probe} on network namespaces, one of whose links really takes 10 ms. */
@Tag("lab")
@Timeout(120)
class LatencyLabTest extends WithWorkspace {
  @ParameterizedTest
  @ValueSource(strings = {"loss", "latency"})
  void theSlowLinkIsNamedWhicheverModelChoosesTheProbes(String model) {
    try (var lab = new NetworkLab(work)) {
      lab.clearLoss();
      lab.setDelay("core", "east", 10);
      Workspace.Outcome live =
          work.opal(
                  "probe",
                  NetworkLab.SCENARIO,
                  "--nodes",
                  lab.nodes,
                  "--via",
                  lab.via(),
                  "--max-rate",
                  "1000",
                  "--set",
                  "agent.model=" + model,
                  "--set",
                  "agent.precision=none",
                  "--set",
                  "agent.budget=1500",
                  "--set",
                  "agent.interval=4ms",
                  "--set",
                  "agent.timeout=300ms")
              .succeeded();
      assertThat(live.out()).containsPattern("The slowest link is core - east|core - east became");
      for (Map<String, String> link : live.table("latency.csv")) {
        // The program that delays the frames wakes up late, and more so on a busy machine.
        if ((link.get("source") + link.get("target")).equals("coreeast")) {
          assertThat(Workspace.number(link, "floor")).isBetween(9.0, 12.0);
          assertThat(Workspace.number(link, "latency")).isBetween(9.5, 25.0);
        } else {
          assertThat(Workspace.number(link, "low")).isLessThan(2);
        }
      }
      if (model.equals("latency")) {
        assertThat(live.text("metrics.prom"))
            .contains("opal_link_latency_seconds{", "opal_link_latency_floor_seconds{");
        NetworkLab.run(
            List.of(
                "sh", "-c", "promtool check metrics <\"$0\"", live.results() + "/metrics.prom"));
      }
    }
  }
}
