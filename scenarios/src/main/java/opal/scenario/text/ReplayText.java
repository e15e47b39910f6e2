package opal.scenario.text;

import java.util.ArrayList;
import java.util.List;
import opal.agent.model.Assessment;
import opal.net.input.Names;
import opal.scenario.replay.Replay;

/** Words the results of {@code opal replay}. */
public final class ReplayText {
  private ReplayText() {}

  /** The worst links, and then what the data cannot tell. */
  public static List<String> lines(Replay replay) {
    Assessment assessment = replay.assessment();
    List<String> lines =
        new ArrayList<>(
            List.of(
                Names.count(replay.sent(), "probe")
                    + " replayed: "
                    + LinkText.size(replay.topology(), replay.probes()),
                ""));
    lines.addAll(LinkText.worst(replay.model(), replay.topology(), assessment));
    lines.addAll(
        LinkText.blindSpots(
            replay.topology(),
            assessment.confounded(),
            link -> assessment.links().get(link).status()));
    return lines;
  }
}
