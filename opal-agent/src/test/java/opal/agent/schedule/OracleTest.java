package opal.agent.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import opal.agent.Lab;
import opal.agent.model.Designer;
import org.junit.jupiter.api.Test;

class OracleTest extends AdaptiveSchedulerContract {
  @Override
  Scheduler create(Designer designer, double[] truth) {
    double[] shares = designer.optimum(truth).shares();
    return new Oracle(now -> shares);
  }

  @Test
  void theChaseCountsProbesSentAndSoStaysWithinOneOfItsTarget() {
    var lab = new Lab("ab bc", new double[] {0.1, 0.1}, "ab bc");
    Learner learner =
        lab.learner(
            lab.designer(), new Oracle(now -> new double[] {0.25, 0.75}), StopRule.budget(400), 1);
    for (int sent = 1; sent <= 400; sent++) {
      learner.choose(sent);
      assertThat((double) learner.view().sent(0)).isCloseTo(0.25 * sent, within(1.0));
    }
    assertThat(learner.resolved()).isZero();
  }
}
