package opal.agent.node;

import opal.sim.Event;
import opal.sim.Simulator;
import opal.sim.Timer;

/** A simulator's time. */
public record SimulatedClock(Simulator simulator) implements Clock {
  @Override
  public long now() {
    return simulator.now();
  }

  @Override
  public Alarm alarm(Event task) {
    return new TimerAlarm(simulator, task);
  }

  private static final class TimerAlarm extends Timer implements Alarm {
    private final Simulator simulator;
    private final Event task;

    TimerAlarm(Simulator simulator, Event task) {
      this.simulator = simulator;
      this.task = task;
    }

    @Override
    public void set(long delay) {
      simulator.start(delay, this);
    }

    @Override
    protected void fire() {
      task.fire();
    }
  }

  @Override
  public void stop() {
    simulator.stop();
  }
}
