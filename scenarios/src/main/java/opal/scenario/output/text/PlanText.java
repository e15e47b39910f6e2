package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import opal.agent.model.Goal;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.Plan;
import opal.net.route.Probe;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.PlanResult;
import opal.text.Names;
import opal.text.Numbers;

/** Words the results of {@code opal plan}. */
public final class PlanText {
  private static final int ROWS = 10;

  private PlanText() {}

  /** How many probes the precision takes, and what that saves, sentence by sentence. */
  public static List<String> answer(PlanResult result) {
    Plan plan = result.plan();
    AgentConfig agent = result.instance().scenario().agent();
    if (!plan.sampleSize().applies()) {
      return List.of("These probes identify no link on its own.");
    }
    boolean all =
        IntStream.range(0, result.instance().probes().links())
            .allMatch(
                link ->
                    plan.status(link) == LinkEstimate.Status.IDENTIFIED
                        && plan.goal().matters(link));
    String hops =
        agent.cost() == Goal.Cost.HOPS
            ? String.format(Locale.ROOT, " (%,.0f hops)", plan.budget())
            : "";
    String saving =
        plan.saving() >= 0.005
            ? String.format(Locale.ROOT, "so the plan saves %.0f%%", 100 * plan.saving())
            : "so for the worst link the plan saves nothing";
    return List.of(
        String.format(
            Locale.ROOT,
            "To know every %s to ±%s, send %s%s, which takes %s.",
            all ? "link" : "identifiable link of interest",
            agent.stop().precision() > 0
                ? agent.precisionText()
                : agent.model().format(plan.sampleSize().precision()),
            Names.count(plan.totalProbes(), "probe"),
            hops,
            Numbers.duration(result.seconds())),
        String.format(
            Locale.ROOT,
            "Round robin needs %,.0f %s, %s.",
            plan.roundRobinBudget(),
            Values.word(agent.cost()),
            saving));
  }

  /** What was planned. */
  public static String heading(PlanResult result) {
    Plan plan = result.plan();
    return LinkText.size(plan.topology(), plan.probes())
        + (result.instance().scenario().instances() > 1 ? " (the first instance)" : "");
  }

  /** The answer, the largest shares, and the notes. */
  public static List<String> lines(PlanResult result) {
    Plan plan = result.plan();
    Instance instance = result.instance();
    List<String> lines =
        new ArrayList<>(List.of(instance.scenario().name() + ": " + heading(result), ""));
    lines.addAll(answer(result));
    lines.add("");
    List<Integer> used = plan.used();
    var table = new TextTable("probe", "share", "count", "route").numbers(1, 3);
    for (int m : used.subList(0, Math.min(ROWS, used.size()))) {
      Probe probe = instance.probes().get(m);
      table.add(
          probe.name(),
          Numbers.percent(plan.share(m)),
          String.format(Locale.ROOT, "%,d", plan.count(m)),
          probe.describe());
    }
    lines.addAll(table.lines());
    if (used.size() > ROWS) {
      lines.add("  and " + (used.size() - ROWS) + " more in allocation.csv");
    }
    lines.addAll(notes(result));
    return lines;
  }

  /** How good the design is, and what it cannot see. */
  public static List<String> notes(PlanResult result) {
    Plan plan = result.plan();
    Instance instance = result.instance();
    List<String> lines = new ArrayList<>(List.of(""));
    lines.add(
        String.format(
            Locale.ROOT,
            "%s criterion %.6g (round robin %.6g); efficiency at least %.4f%%.",
            instance.scenario().agent().criterion(),
            plan.design().value(),
            plan.roundRobinCriterion(),
            Math.floor(1e6 * plan.design().efficiency()) / 1e4));
    lines.addAll(
        LinkText.blindSpots(
            instance.topology(),
            plan.confounded(),
            plan::status,
            List.of(),
            instance.scenario().agent().model().payload().isPresent()
                ? "keep no signal"
                : "deliver nothing"));
    plan.advice().ifPresent(advice -> lines.add("  " + LinkText.advice(advice)));
    return lines;
  }
}
