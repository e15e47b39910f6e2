package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.model.Goal;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.Plan;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.GoalConfig;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.PlanResult;
import opal.scenario.output.table.AllocationTable;
import opal.text.Names;
import opal.text.Numbers;

/** Words the results of {@code opal plan}. */
public final class PlanText {
  /** The least saving by another criterion that is pointed out. */
  private static final double WORTH_SAYING = 0.05;

  private PlanText() {}

  /** How many probes the precision takes, and what that saves, sentence by sentence. */
  public static List<String> answer(PlanResult result) {
    Plan plan = result.plan();
    AgentConfig agent = result.instance().scenario().agent();
    if (!plan.sampleSize().applies()) {
      return List.of(
          agent.goal().weights().named().isEmpty()
              ? "These probes identify no link on its own."
              : "These probes identify no link of interest on its own.");
    }
    boolean all =
        IntStream.range(0, result.instance().probes().links())
            .allMatch(link ->
                plan.status(link) == LinkEstimate.Status.IDENTIFIED && plan.goal().matters(link));
    String hops =
        agent.cost() == Goal.Cost.HOPS
            ? String.format(Locale.ROOT, " (%,.0f hops)", plan.budget())
            : "";
    String saving =
        plan.saving() >= 0.005
            ? String.format(Locale.ROOT, "so the plan saves %.0f%%", 100 * plan.saving())
            : plan.saving() > -0.5
                ? "so for the worst link the plan saves nothing"
                : String.format(
                    Locale.ROOT,
                    "so the plan takes %.1f times as many, as its objective neglects the worst"
                        + " link",
                    1 - plan.saving());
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
    return new Paragraphs()
        .add(result.instance().scenario().name() + ": " + heading(result))
        .add(answer(result))
        .first(new AllocationTable(result).largest())
        .add(notes(result))
        .lines();
  }

  /** How good the design is, and what it cannot see. */
  public static List<String> notes(PlanResult result) {
    Plan plan = result.plan();
    AgentConfig agent = result.instance().scenario().agent();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            plan.design().proven()
                ? "Criterion %s is %.6g (round robin %.6g); efficiency at least %.4f%%."
                : "Criterion %s is about %.3g (round robin %.3g); efficiency about %.0f%%. On a"
                    + " network this large these are estimates, not proofs.",
            agent.goal().name()
                + (agent.goal().target() == GoalConfig.Target.ROUTES ? " of routes" : ""),
            plan.design().value(),
            plan.roundRobinCriterion(),
            // A lower bound rounds down, and rounding error keeps it from proving 100%.
            Math.min(
                    plan.design().proven() ? 999_999 : 990_000,
                    Math.floor(1e6 * plan.design().efficiency()))
                / 1e4));
    if (agent.stop().precision() > 0 && agent.goal().objective() != Criterion.WORST) {
      plan.savingOfWorst().stream()
          .filter(saving -> saving >= WORTH_SAYING)
          .forEach(saving ->
              lines.add(
                  String.format(
                      Locale.ROOT,
                      "A precision must be reached on the worst link: agent.criterion worst"
                          + " would take about %.0f%% less.",
                      100 * saving)));
    }
    if (AllocationTable.departs(plan)) {
      lines.add(
          "That is for the "
              + agent.goal().name()
              + "-optimal shares. The counts depart from them, to allow for bursts or for links"
              + " whose value is near 0.");
    }
    String dead =
        agent.model().measuresLatency()
            ? ClockText.ONE_WAY
            : agent.model().payload().isPresent() ? "keep no signal" : LinkText.NO_DELIVERY;
    return new Paragraphs()
        .add(lines)
        .list(
            LinkText.CANNOT_TELL,
            LinkText.unidentified(plan.topology(), plan.confounded(), plan::status, dead))
        .items(ClockText.hidden(result.instance()))
        .items(plan.advice().map(LinkText::advice).stream().toList())
        .lines();
  }
}
