package opal.scenario.config;

import opal.net.input.Notices;
import opal.scenario.config.yaml.Section;
import opal.sim.Time;
import opal.text.Numbers;

/**
 * Says where keys of {@code network} will do less than they seem to, given the rest of a scenario.
 */
final class NetworkNotices {
  private NetworkNotices() {}

  /** A script's code, if there is any, may take links down. */
  static void give(Scenario scenario, Section network, boolean scripted, Notices notices) {
    if (scenario.network().reroute().isPresent()
        && !scripted
        && scenario.changes().stream().allMatch(change -> change.leavesUp(true))) {
      notices.add(
          network.place("reroute") + " has no effect, as no change gives a link the state down");
    }
    double runs = scenario.agent().latestEnd();
    if (scenario.network().links() instanceof NetworkConfig.Measured measured
        && measured.end() > 0
        && Double.isFinite(runs)) {
      String spans =
          network.place("file")
              + ": its measurements span "
              + Numbers.duration(Time.seconds((double) measured.end()))
              + ", and a run "
              + Numbers.duration(Time.seconds(runs));
      if (runs < measured.end() / 2.0) {
        notices.add(spans + "; to meet them all, raise agent.interval or agent.duration");
      } else if (runs > 2.0 * measured.end()) {
        notices.add(spans + "; after them each link keeps its last loss");
      }
    }
  }
}
