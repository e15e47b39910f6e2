import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.LinkEstimate;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;

/** Probes where the intervals are widest. A scenario names it {@code widest-first}. */
public class WidestFirst implements Scheduler {
  private final long refresh;
  private List<LinkEstimate> links = List.of();

  public WidestFirst(Options options) {
    refresh = options.count("refresh", 200, "probes between looks at the intervals");
  }

  @Override
  public int next(AgentView agent) {
    if (agent.sent() % refresh == 0) {
      links = agent.assessment().links();
    }
    return IntStream.range(0, agent.probes().size())
        .boxed()
        .max(Comparator.comparingDouble(probe -> width(agent, probe) / (1 + agent.sent(probe))))
        .orElseThrow();
  }

  private double width(AgentView agent, int probe) {
    return IntStream.of(agent.crossed(probe))
        .mapToDouble(link -> links.get(link).precision())
        .sum();
  }
}
