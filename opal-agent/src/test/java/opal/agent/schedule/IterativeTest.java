package opal.agent.schedule;

import opal.agent.model.Designer;

class IterativeTest extends AdaptiveSchedulerContract {
  @Override
  Scheduler create(Designer designer, double[] truth) {
    return new Iterative(100);
  }
}
