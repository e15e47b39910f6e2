package opal.agent.node;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.schedule.Learner;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.DeliverySink;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;

/**
 * Logs how an agent's estimates settle, each time its evidence doubles. It uses only what the agent
 * knows. The simulated time is in the thread context, under {@code time}.
 */
public final class ConvergenceLog implements DeliverySink {
  private static final Logger LOG = LogManager.getLogger(ConvergenceLog.class);

  private final String run;
  private final Simulator simulator;
  private final Learner learner;
  private final ObservationModel model;
  private long next = 100;
  private List<LinkEstimate> previous = List.of();

  /** Creates a log for the run of that name, to be subscribed to its agent. */
  public ConvergenceLog(String run, Simulator simulator, Learner learner, ObservationModel model) {
    this.run = run;
    this.simulator = simulator;
    this.learner = learner;
    this.model = model;
  }

  @Override
  public void accept(Delivery delivery) {
    if (learner.resolved() == next) {
      next *= 2;
      log();
    }
  }

  /** Logs the present state. */
  public void log() {
    Assessment assessment = learner.view().assessment();
    List<LinkEstimate> links = assessment.links();
    var widths = assessment.widths();
    OptionalDouble moved =
        IntStream.range(0, previous.size())
            .mapToDouble(link -> Math.abs(links.get(link).value() - previous.get(link).value()))
            .filter(Double::isFinite)
            .max();
    previous = links;
    String detail =
        (widths.getCount() == 0
                ? ""
                : ", to +/-"
                    + model.format(widths.getAverage())
                    + " on average and +/-"
                    + model.format(widths.getMax())
                    + " at worst")
            + (moved.isEmpty() ? "" : "; largest move " + model.format(moved.getAsDouble()));
    ThreadContext.put(
        "time", String.format(Locale.ROOT, "%.6f s", Time.seconds((double) simulator.now())));
    LOG.info(
        "{}: {} probes, {} of {} links identified{}",
        run,
        learner.resolved(),
        widths.getCount(),
        links.size(),
        detail);
    ThreadContext.remove("time");
  }
}
