package opal.scenario.output.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import opal.agent.design.DesignProblem;
import opal.agent.plan.Plan;
import opal.net.route.Probe;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.PlanResult;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.text.PlanText;
import opal.text.Numbers;

/** The report of {@code opal plan}. */
public final class PlanReport {
  private static final int BARS = 15;

  private PlanReport() {}

  /** Writes {@code report.html}. */
  public static void write(PlanResult result, Path folder) throws IOException {
    Plan plan = result.plan();
    Instance instance = result.instance();
    AgentConfig agent = instance.scenario().agent();
    var precision =
        new Figure(
                "precision",
                "Precision of the worst link, by the Cramér–Rao bound",
                Values.word(agent.cost()),
                "log",
                "half-width of the 95% interval",
                "log")
            .unit(Page.unit(agent.model()));
    if (plan.sampleSize().applies()) {
      precision
          .add("optimum", Figure.Style.LINE, curve(plan, plan.sampleSize().optimal()))
          .add("round robin", Figure.Style.LINE, curve(plan, plan.sampleSize().roundRobin()));
    }
    var map =
        new NetworkMap(
            "The stated values, with the intervals that the plan should give",
            agent.model(),
            instance.topology(),
            instance.probes(),
            plan.expected());
    new Page(
            instance.scenario().name(),
            PlanText.heading(result),
            String.join(" ", PlanText.answer(result)))
        .view(
            new View(List.of(shares(plan), precision))
                .notes(PlanText.notes(result))
                .network(map, false))
        .write(folder);
  }

  private static Figure shares(Plan plan) {
    List<Integer> shown = plan.used().stream().limit(BARS).toList();
    double[] even = DesignProblem.normalised(plan.goal().costs());
    String title =
        shown.size() < plan.used().size()
            ? "The "
                + shown.size()
                + " largest shares, of "
                + Numbers.whole(plan.used().size())
                + " in use"
            : "The share of each probe in use";
    return new Figure("allocation", title, "route", "category", "share of the budget", "value")
        .unit("%")
        .add(
            "optimum",
            Figure.Style.BARS,
            shown.stream()
                .map(m -> Figure.Point.of(label(plan.probes().get(m)), plan.share(m)))
                .toList())
        .add(
            "round robin",
            Figure.Style.REFERENCE,
            shown.stream()
                .map(m -> Figure.Point.of(label(plan.probes().get(m)), even[m]))
                .toList());
  }

  /** A probe's route. A tree has its name too, since its sender and size may be another's. */
  private static String label(Probe probe) {
    return LinkNames.of(probe) + (probe.receivers() == 1 ? "" : " (" + probe.name() + ")");
  }

  private static List<Figure.Point> curve(Plan plan, double needed) {
    return DoubleStream.of(0.03, 0.1, 0.3, 1, 3, 10)
        .map(part -> part * plan.budget())
        .mapToObj(
            budget ->
                Figure.Point.of(budget, plan.sampleSize().precision() * Math.sqrt(needed / budget)))
        .toList();
  }
}
