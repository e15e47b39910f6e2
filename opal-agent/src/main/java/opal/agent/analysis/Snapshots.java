package opal.agent.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.Evidence;
import opal.text.Limits;

/** Copies of the evidence at the last few doublings of the probes. */
final class Snapshots {
  /** The evidence as it stood after some number of probes. */
  record Snapshot(long probes, long time, Evidence evidence) {
    /**
     * On a large network, a stage that has only some of the routes, and few, would take far longer
     * than the whole.
     */
    boolean worthFitting(int links, Evidence whole) {
      return links <= Limits.DESIGNED_LINKS
          || routes(evidence) >= Math.min((long) FEW_ROUTES * links, routes(whole));
    }

    private static long routes(Evidence of) {
      return IntStream.range(0, of.probes().size()).filter(m -> of.count(m) > 0).count();
    }
  }

  /**
   * With fewer routes than this for each link, telling which links they identify can take cubic
   * time.
   */
  private static final int FEW_ROUTES = 3;

  private static final int KEPT = 8;

  private final Deque<Snapshot> kept = new ArrayDeque<>();
  private long next = 16;

  /** Keeps a copy of the evidence if the probes have doubled since the last. */
  void offer(long probes, long time, Evidence evidence) {
    if (probes >= next) {
      next = 2 * probes;
      kept.add(new Snapshot(probes, time, evidence.copy()));
      if (kept.size() > KEPT) {
        kept.remove();
      }
    }
  }

  /** Those before an end, and then the end, each over all its probes. */
  List<Snapshot> upTo(Snapshot end) {
    List<Snapshot> course =
        new ArrayList<>(kept.stream().filter(snapshot -> snapshot.probes < end.probes).toList());
    for (Snapshot snapshot : course) {
      end.evidence.probes().stream()
          .skip(snapshot.evidence.probes().size())
          .forEach(snapshot.evidence::declare);
    }
    course.add(end);
    return course;
  }
}
