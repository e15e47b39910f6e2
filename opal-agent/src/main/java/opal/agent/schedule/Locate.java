package opal.agent.schedule;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import opal.net.input.InputException;
import opal.net.internal.Incidence;
import opal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Spends probes on the links of which it is still in doubt whether they are faulty. It needs no
 * optimal design, so it serves networks of any size, but only the loss model.
 *
 * <p>A link that is faulty with probability p, and then loses m₁ and otherwise m₀, is worth p(1 −
 * p)(m₁ − m₀)²/m₁ a crossing. That falls as picks pile up on it. Each pick serves the link that is
 * worth most, by the best of some routes through it. The probabilities are refreshed when the
 * evidence has grown by 5%.
 */
public final class Locate implements Scheduler {
  /**
   * The refresh comes this many times sooner than the other schedulers' does, since a lead is worth
   * following at once.
   */
  private static final int EAGERNESS = 3;

  private static final int LEAST_BLOCK = 20;

  /**
   * Drawing the routes anew for each pick gives a link's packets different company, which tells it
   * from its neighbours.
   */
  private static final int ROUTES_TRIED = 12;

  private record Turn(int link, double priority) {}

  private final PriorityQueue<Turn> turns =
      new PriorityQueue<>(
          Comparator.comparingDouble((Turn turn) -> -turn.priority).thenComparingInt(Turn::link));
  private int[][] probesOver = new int[0][];
  private @Nullable ProbeWorth worth;
  private long nextRefresh;

  /**
   * Probes that identify the links, sent once on a large network. Long routes alone leave its fit
   * too ill-conditioned to iterate on.
   */
  private int[] opening = new int[0];

  /** Creates the scheduler for one run. */
  public Locate() {}

  @Override
  public int next(AgentView agent) {
    ProbeWorth present = worth == null ? start(agent) : worth;
    if (agent.sent() >= nextRefresh) {
      refresh(agent, present);
    }
    if (agent.sent() < opening.length) {
      int probe = opening[(int) agent.sent()];
      present.pick(probe, 1);
      return probe;
    }
    int link = mostDoubtful(present);
    int best = present.clearestProbe(link);
    double bestWorth = present.of(best);
    for (int tried = 0; tried < ROUTES_TRIED; tried++) {
      int probe = probesOver[link][agent.random().nextInt(probesOver[link].length)];
      double probeWorth = present.of(probe);
      if (probeWorth >= bestWorth) {
        best = probe;
        bestWorth = probeWorth;
      }
    }
    present.pick(best, 1);
    return best;
  }

  private ProbeWorth start(AgentView agent) {
    probesOver = Incidence.byLink(agent.links(), agent.probes().size(), agent::crossed);
    opening = agent.links() > Limits.DESIGNED_LINKS ? agent.spanning() : opening;
    worth = new ProbeWorth(agent);
    return worth;
  }

  private void refresh(AgentView agent, ProbeWorth present) {
    present.refresh(
        agent,
        agent
            .faults()
            .orElseThrow(() ->
                new InputException("locate looks for lossy links, so it needs the loss model")));
    for (int probe = 0; probe < agent.probes().size(); probe++) {
      present.pick(probe, agent.inFlight(probe));
    }
    turns.clear();
    for (int link = 0; link < probesOver.length; link++) {
      if (probesOver[link].length > 0) {
        turns.add(new Turn(link, present.ofLink(link)));
      }
    }
    nextRefresh =
        agent.sent() + Math.max(LEAST_BLOCK + turns.size(), Shares.growth(agent) / EAGERNESS);
  }

  /** Picks only lower priorities, so a stale one is mended when it comes to the front. */
  private int mostDoubtful(ProbeWorth present) {
    while (present.ofLink(turns.element().link) < turns.element().priority) {
      int link = turns.remove().link;
      turns.add(new Turn(link, present.ofLink(link)));
    }
    return turns.element().link;
  }

  /** Makes this scheduler available to scenarios as {@code locate}. */
  public static final class Type implements SchedulerType {
    /** Creates the type. */
    public Type() {}

    @Override
    public String name() {
      return "locate";
    }

    @Override
    public String summary() {
      return "finds faulty links: sends probes where it is still in doubt";
    }

    @Override
    public Supplier<Scheduler> configure(Options options) {
      return Locate::new;
    }
  }
}
