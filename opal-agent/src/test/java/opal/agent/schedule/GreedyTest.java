package opal.agent.schedule;

import opal.agent.model.Designer;

class GreedyTest extends AdaptiveSchedulerContract {
  @Override
  Scheduler create(Designer designer, double[] truth) {
    return new Greedy();
  }
}
