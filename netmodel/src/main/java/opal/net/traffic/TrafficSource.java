package opal.net.traffic;

import opal.net.packet.Flow;
import opal.sim.Simulator;
import opal.sim.Timer;

/** Sends packets along a flow between two times. */
public final class TrafficSource extends Timer {
  private final Simulator simulator;
  private Flow flow;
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
  public static TrafficSource install(
      Simulator simulator, Flow flow, Arrivals arrivals, long start, long stop) {
    var source = new TrafficSource(simulator, flow, arrivals, stop);
    simulator.start(start - simulator.now() + arrivals.nextGap(), source);
    return source;
  }

  /** Sends the packets from now on along another flow. */
  public void moveTo(Flow another) {
    flow = another;
  }

  @Override
  protected void fire() {
    if (simulator.now() < stop) {
      flow.send(seq++);
      simulator.start(arrivals.nextGap(), this);
    }
  }
}
