package opal.scenario.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import opal.agent.design.NewtonDesign;
import opal.scenario.plan.Plan;
import opal.scenario.results.PlanFiles;
import opal.scenario.text.PlanText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code opal plan}. */
@Command(
    name = "plan",
    description =
        "Say which probes to send, how many, and what they cannot see, without simulating.",
    footer = {"", "Example:", "  opal plan mesh-candidates --set agent.precision=2%%"})
final class PlanCommand implements Callable<Integer> {
  private final Main main;
  @Mixin private final ScenarioArguments scenario = new ScenarioArguments();
  @Mixin private final Output output = new Output();

  PlanCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IOException {
    var plan = new Plan(scenario.load(main.terminal));
    if (plan.design().efficiency() < NewtonDesign.EFFICIENCY) {
      main.terminal.add(
          "rounding stopped the solver short of its efficiency of "
              + NewtonDesign.EFFICIENCY
              + "; some routes may deliver almost nothing");
    }
    output.write(
        main,
        plan.instance().scenario().name() + " plan",
        folder -> {
          PlanFiles.write(plan, folder);
          return PlanText.lines(plan);
        });
    return 0;
  }
}
