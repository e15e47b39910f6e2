package opal.scenario;

import static opal.scenario.Workspace.assertSameTables;
import static opal.scenario.Workspace.byLink;
import static opal.scenario.Workspace.caseFolder;
import static opal.scenario.Workspace.json;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The werner model, through the command line. */
class QuantumNetworkTest extends WithWorkspace {
  /** A triangle of repeaters, each with a leaf. */
  private String triangle(String more) {
    work.write(
        "links.csv", "source,target,infidelity\na,x,1%\nb,y,12%\nc,z,3%\nx,y,0\ny,z,6%\nz,x,2%\n");
    return work.write(
        "triangle.yaml",
        "network: {file: links.csv}\n"
            + "probes: {monitors: leaves, routing: source}\n"
            + "agent: {model: werner, budget: 6000}\n"
            + more);
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "joint"})
  void theDesignsAreThoseOfTheFixedCase(String measurement) {
    Outcome plan =
        work.opal(
                "plan",
                work.scenario("werner20", ""),
                "probes.file=" + caseFolder("er20").resolve("candidates.csv"),
                "agent.model=werner",
                "agent.measurement=" + measurement)
            .succeeded();
    Path expected = caseFolder("werner20").resolve("expected.json");
    assertThat(number(plan.summary("criterion")))
        .isCloseTo(number(json(expected, measurement, "A_optimum")), withinPercentage(2e-3));
    assertThat(number(plan.summary("round_robin_criterion")))
        .isCloseTo(number(json(expected, measurement, "A_uniform")), withinPercentage(2e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "joint"})
  void aTraceIsEnoughToReplayARun(String measurement) {
    Outcome run =
        work.opal("run", triangle(""), "agent.measurement=" + measurement, "network.loss=10%")
            .succeeded();
    Outcome replay =
        work.opal("replay", run.results().resolve("traces/greedy-0-0.csv.gz")).succeeded();
    var simulated = byLink(run.table("estimates.csv"), "infidelity");
    assertThat(byLink(replay.table("estimates.csv"), "infidelity"))
        .hasSize(6)
        .allSatisfy(
            (link, value) -> assertThat(value).isCloseTo(simulated.get(link), within(1e-8)));
    assertSameTables(run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  @Tag("slow")
  void everySchedulerComesNearTheBound() {
    Outcome run =
        work.opal(
                "run",
                triangle(
                    "replications: 200\n"
                        + "trace: none\n"
                        + "schedulers: [uniform, iterative, opal, greedy, oracle]"))
            .succeeded();
    for (String scheduler : List.of("uniform", "iterative", "opal", "greedy", "oracle")) {
      // Some links are at or near 0. Cutting an estimate off there halves its squared error.
      StandardErrors.assertEfficient(scheduler, run.overTheBound(scheduler), 0.5);
    }
    assertThat(List.of(run.mean("opal", "regret"), run.mean("greedy", "regret")))
        .allMatch(regret -> regret < run.mean("uniform", "regret") / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "joint"})
  void aRunToAPrecisionTakesWhatThePlanSays(String measurement) {
    Object[] arguments = {
      triangle("trace: none\nreplications: 10"),
      "agent.measurement=" + measurement,
      "agent.budget=none",
      "agent.precision=1%"
    };
    assertThat(work.opal("run", arguments).succeeded().mean("greedy", "probes"))
        .isCloseTo(
            number(work.opal("plan", arguments).succeeded().summary("probes")),
            withinPercentage(15));
  }

  @Test
  void aStepInInfidelityIsFoundInTheTrace() {
    Outcome run =
        work.opal(
                "run",
                triangle("changes: [{at: 10s, link: c>z, direction: both, infidelity: 30%}]"),
                "agent.budget=20000",
                "schedulers=uniform")
            .succeeded();
    assertThat(
            work.opal("replay", run.results().resolve("traces/uniform-0-0.csv.gz"))
                .succeeded()
                .table("changes.csv"))
        .singleElement()
        .satisfies(change -> {
          assertThat(List.of(change.get("source"), change.get("target"))).containsOnly("c", "z");
          assertThat(number(change, "at_s")).isCloseTo(10, within(0.3));
          assertThat(number(change, "after")).isCloseTo(0.3, within(0.05));
        });
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"local", "joint"})
  void aLinkWithoutEntanglementMisleadsNoInterval(String measurement) {
    Outcome run =
        work.opal(
                "run",
                triangle(
                    "replications: 50\ntrace: none\nschedulers: [uniform, opal, greedy, oracle]"),
                "agent.measurement=" + measurement,
                "network.override=[{link: y>z, infidelity: 75%}]",
                "agent.budget=2000")
            .succeeded();
    for (String scheduler : List.of("uniform", "opal", "greedy", "oracle")) {
      StandardErrors.assertCovers(scheduler, run.values(scheduler, "coverage"));
    }
    if (measurement.equals("joint")) {
      assertThat(run.err()).containsPattern("mse and the design leave out .*y-z");
    }
  }

  @Test
  void whatTheModelCannotDoIsRefused() {
    String scenario = triangle("");
    work.opal("run", scenario, "agent.measurement=jiont")
        .refused("agent.measurement", "did you mean 'joint'");
    work.opal("run", "mesh", "agent.measurement=joint")
        .refused("loss model has no choice of measurement");
    work.opal("run", scenario, "probes.kind=mixed").refused("takes unicast probes");
    work.opal("run", scenario, "agent.estimator=log-linear")
        .refused("use mle for the werner model");
    work.opal("run", scenario, "network.override=[{link: y>z, infidelity: 80%}]").refused("75");
  }

  @Test
  void bitsOfDifferentMeaningsAreNeverPooled() {
    String header = "seq,probe,route,sent_ns,received_ns,model,measurement,flipped,delivered\n";
    String localRow = "0,p,a>b,0,1,werner,local,0,1\n";
    String jointRow = "1,p,a>b,5,6,werner,joint,1,1\n";
    String local = work.write("local.csv", header + localRow);
    work.opal("replay", local, work.write("joint.csv", header + jointRow))
        .refused("joint.csv", "joint measurement", "local measurement");
    work.opal("replay", work.write("both.csv", header + localRow + jointRow))
        .refused("both.csv:3", "joint measurement");
    work.opal("replay", local, "--model", "bit-flip")
        .refused("cannot be read by the bit-flip model");
    work.opal("replay", work.write("bare.csv", header + localRow.replace("local", "")))
        .refused("says local or joint");
    work.opal("replay", local, "--model", "loss").refused("qubits");
    work.opal("replay", work.write("other.csv", header + localRow.replace("werner", "mine")))
        .refused("'mine'", "--plugin");
  }
}
