package opal.net.traffic;

import opal.net.packet.Flow;
import opal.sim.Event;
import opal.sim.Simulator;

/** Sends packets along a flow between two times. */
public final class TrafficSource implements Event {
  private final Simulator simulator;
  private final Flow flow;
  private final Arrivals arrivals;
  private final long stop;
  private long seq;

  private TrafficSource(Simulator simulator, Flow flow, Arrivals arrivals, long stop) {
    this.simulator = simulator;
    this.flow = flow;
    this.arrivals = arrivals;
    this.stop = stop;
  }

  /** Sends the first packet one gap after {@code start}, and none from {@code stop} on. */
  public static void install(
      Simulator simulator, Flow flow, Arrivals arrivals, long start, long stop) {
    simulator.schedule(
        start - simulator.now() + arrivals.nextGap(),
        new TrafficSource(simulator, flow, arrivals, stop));
  }

  @Override
  public void fire() {
    if (simulator.now() < stop) {
      flow.send(seq++);
      simulator.schedule(arrivals.nextGap(), this);
    }
  }
}
