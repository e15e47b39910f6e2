package opal.agent.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Opal;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.sim.Time;
import org.junit.jupiter.api.Test;

class SimulatedSourceTest {
  private final Lab link = new Lab("ab", new double[] {0.5}, "ab");

  private Learner learner(Scheduler scheduler, StopRule stop) {
    return link.learner(link.designer(), scheduler, stop, 1);
  }

  @Test
  void successesAreNotTakenBeforeTheLossesSentWithThem() {
    Learner learner =
        learner(
            agent -> {
              // One probe per millisecond and a timeout of 1,000.5 ms: all 1,000 latest are still
              // unresolved.
              assertThat(agent.inFlight(0)).isEqualTo(Math.min(1000, agent.sent()));
              if (agent.sent() == 2000) {
                assertThat(agent.received(0) / agent.resolved(0))
                    .isCloseTo(0.5, within(4 * 0.5 / Math.sqrt(1000)));
              }
              return 0;
            },
            StopRule.budget(3000));
    List<Long> order = new ArrayList<>();
    link.simulate(learner, 1_000_500_000, 1, delivery -> order.add(delivery.seq()));
    assertThat(order).isEqualTo(LongStream.range(0, 3000).boxed().toList());
  }

  @Test
  void aPacketThatArrivesAfterTheTimeoutIsLateAndLost() {
    var perfect = new Lab("ab", new double[] {0}, "ab");
    Learner learner = perfect.learner(perfect.designer(), new Uniform(), StopRule.budget(100), 1);
    SimulatedSource source = perfect.simulate(learner, Time.MILLISECOND / 2, 1, delivery -> {});
    assertThat(learner.view().received(0)).isZero();
    // The run ends at the last timeout, before the last packet arrives.
    assertThat(source.late()).isEqualTo(99);
  }

  @Test
  void stopsAtADuration() {
    Learner learner = learner(new Uniform(), new StopRule(StopRule.NONE, 2 * Time.SECOND, 0));
    link.simulate(learner, 5 * Time.MILLISECOND, 1, delivery -> {});
    assertThat(learner.resolved()).isEqualTo(2000);
  }

  @Test
  void stopsAtAPrecision() {
    Learner learner =
        learner(
            new Opal(0.1, OptionalLong.empty()), new StopRule(StopRule.NONE, StopRule.NONE, 0.01));
    link.simulate(learner, 5 * Time.MILLISECOND, 1, delivery -> {});
    assertThat(learner.precision()).isLessThanOrEqualTo(0.01);
    // z² p(1 − p) / 0.01², and the check comes every 3%.
    assertThat((double) learner.resolved()).isBetween(9604 * 0.99, 9604 * 1.05);
  }

  @Test
  void allocatesNothingPerProbe() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    var star = new Lab("ha hb hc", new double[] {0.1, 0.2, 0.3}, "ahb ahc bhc");
    star.run(new Opal(0.1, OptionalLong.empty()), 1000, 1);
    long before = threads.getCurrentThreadAllocatedBytes();
    star.run(new Opal(0.1, OptionalLong.empty()), 1_000_000, 1);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(500_000);
  }
}
