package opal.scenario.output.files;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.Plan;
import opal.net.topology.Topology;
import opal.scenario.experiment.PlanResult;
import opal.scenario.output.table.AllocationTable;
import opal.text.JsonObject;

/** Writes the results of {@code opal plan}. */
public final class PlanFiles {
  private PlanFiles() {}

  /** Writes the allocation, the scenario and the summary. */
  public static void write(PlanResult result, ResultFolder folder) throws IOException {
    Plan plan = result.plan();
    Topology topology = result.instance().topology();
    folder.writeScenario(result.resolved());
    CsvFiles.write(folder.path(), List.of(new AllocationTable(result).all()));
    JsonObject json =
        SummaryFields.scenario(result.instance())
            .put("criterion", plan.design().value())
            .put("efficiency", plan.design().efficiency())
            .put("round_robin_criterion", plan.roundRobinCriterion());
    if (plan.sampleSize().applies()) {
      json.put("precision", plan.sampleSize().precision())
          .put("probes", plan.totalProbes())
          .put("budget", plan.budget())
          .put("time_s", result.seconds())
          .put("round_robin_budget", plan.roundRobinBudget())
          .put("saving", plan.saving());
    }
    List<Integer> unobserved =
        IntStream.range(0, topology.links().size())
            .filter(link -> plan.status(link) == LinkEstimate.Status.UNOBSERVED)
            .boxed()
            .toList();
    json.put("unobserved", SummaryFields.links(topology, unobserved))
        .put("confounded", SummaryFields.groups(topology, plan.confounded()));
    plan.advice()
        .map(advice -> new JsonObject().put("node", advice.node()).put("links", advice.links()))
        .ifPresent(advice -> json.put("add_monitor", advice));
    folder.writeSummary("plan", json);
  }
}
