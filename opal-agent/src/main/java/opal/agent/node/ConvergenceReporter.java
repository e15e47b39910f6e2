package opal.agent.node;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.schedule.Learner;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * Reports an agent's {@link Convergence} each time its evidence doubles. It is subscribed to that
 * agent.
 */
public final class ConvergenceReporter implements DeliverySink {
  private final LongSupplier clock;
  private final Learner learner;
  private final Consumer<Convergence> reader;
  private long next = 100;
  private List<LinkEstimate> previous = List.of();

  /** Reports on a learner to a reader, with the time in nanoseconds from a clock. */
  public ConvergenceReporter(LongSupplier clock, Learner learner, Consumer<Convergence> reader) {
    this.clock = clock;
    this.learner = learner;
    this.reader = reader;
  }

  @Override
  public void accept(Delivery delivery) {
    if (learner.resolved() == next) {
      next *= 2;
      report();
    }
  }

  /** Reports the present state. */
  public void report() {
    Assessment assessment = learner.view().assessment();
    List<LinkEstimate> links = assessment.links();
    OptionalDouble moved =
        IntStream.range(0, previous.size())
            .mapToDouble(link -> Math.abs(links.get(link).value() - previous.get(link).value()))
            .filter(Double::isFinite)
            .max();
    previous = links;
    reader.accept(new Convergence(clock.getAsLong(), learner.resolved(), assessment, moved));
  }
}
