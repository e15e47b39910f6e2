package opal.scenario.live.fping;

import opal.net.input.InputException;
import opal.scenario.config.AgentConfig;
import opal.sim.Time;
import opal.text.Numbers;

/**
 * The limits on a live run that only the command line sets.
 *
 * @param ceiling the most packets a second, from all senders together
 * @param round the longest time in nanoseconds that a round sends for
 */
public record SendLimits(long ceiling, long round) {
  /** The limits unless they are changed. */
  public static final SendLimits USUAL = new SendLimits(1000, 2 * Time.SECOND);

  /** A round's addresses must fit in the one argument that ssh gives the remote shell. */
  private static final int MOST_PACKETS = 2000;

  /** A larger probe is sent as fragments, each of which counts against the ceiling. */
  private static final int MTU = 1500;

  /** The packets a second that an agent's probes come to. */
  public static double rate(AgentConfig agent) {
    return Math.ceil((double) agent.bytes() / MTU) * Time.SECOND / agent.interval();
  }

  /** Refuses an agent that would pass the ceiling. */
  void check(AgentConfig agent) {
    if (rate(agent) > ceiling) {
      throw new InputException(
              agent.place("interval"),
              Numbers.whole(Math.ceil(rate(agent)))
                  + " packets a second"
                  + (agent.bytes() > MTU ? ", counting fragments," : "")
                  + " is above the ceiling of "
                  + Numbers.whole((double) ceiling)
                  + "; raise the interval, or the maximum rate")
          .see("max-rate");
    }
  }

  /** The most probes in a round. */
  public int probesPerRound(AgentConfig agent) {
    return (int) Math.max(1, Math.min(MOST_PACKETS, round / agent.interval()));
  }
}
