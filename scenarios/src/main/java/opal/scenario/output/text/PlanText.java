package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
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
    lines.addAll(table(result).lines());
    if (used.size() > ROWS) {
      lines.add("  and " + (used.size() - ROWS) + " more in allocation.csv");
    }
    lines.addAll(notes(result));
    return lines;
  }

  /**
   * The largest counts, with their shares. Without a precision, {@link Plan#share} is the optimal
   * design's, which has a column of its own if the counts depart from it.
   */
  private static TextTable table(PlanResult result) {
    Plan plan = result.plan();
    boolean both = departs(plan) && result.instance().scenario().agent().stop().precision() <= 0;
    double[] needed = plan.sampleSize().shares();
    IntToDoubleFunction share = m -> both ? needed[m] : plan.share(m);
    TextTable table =
        both
            ? new TextTable("probe", "share", "count", optimum(result), "route").numbers(1, 4)
            : new TextTable("probe", "share", "count", "route").numbers(1, 3);
    List<Integer> largest =
        plan.used().stream()
            .sorted(Comparator.comparingDouble(m -> -share.applyAsDouble(m)))
            .limit(ROWS)
            .toList();
    for (int m : largest) {
      Probe probe = plan.probes().get(m);
      List<String> cells =
          new ArrayList<>(
              List.of(
                  probe.name(),
                  Numbers.percent(share.applyAsDouble(m)),
                  String.format(Locale.ROOT, "%,d", plan.count(m))));
      if (both) {
        cells.add(Numbers.percent(plan.share(m)));
      }
      cells.add(probe.describe());
      table.add(cells.toArray(String[]::new));
    }
    return table;
  }

  private static String optimum(PlanResult result) {
    return result.instance().scenario().agent().criterion() + "-optimal";
  }

  /** Whether the counts for the precision move over 0.1% of the budget from the optimal design. */
  private static boolean departs(Plan plan) {
    double[] needed = plan.sampleSize().shares();
    double[] optimal = plan.design().shares();
    return plan.sampleSize().applies()
        && IntStream.range(0, needed.length)
                .mapToDouble(m -> Math.max(0, needed[m] - optimal[m]))
                .sum()
            > 1e-3;
  }

  /** How good the design is, and what it cannot see. */
  public static List<String> notes(PlanResult result) {
    Plan plan = result.plan();
    Instance instance = result.instance();
    List<String> lines = new ArrayList<>(List.of(""));
    lines.add(
        String.format(
            Locale.ROOT,
            "Criterion %s is %.6g (round robin %.6g); efficiency at least %.4f%%.",
            instance.scenario().agent().criterion(),
            plan.design().value(),
            plan.roundRobinCriterion(),
            // A lower bound rounds down, and rounding error keeps it from proving 100%.
            Math.min(999_999, Math.floor(1e6 * plan.design().efficiency())) / 1e4));
    if (departs(plan)) {
      lines.add(
          "That is for the "
              + optimum(result)
              + " shares. The counts depart from them, to allow for bursts or for links whose value"
              + " is near 0.");
    }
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
