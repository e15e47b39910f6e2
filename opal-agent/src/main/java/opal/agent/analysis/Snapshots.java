package opal.agent.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import opal.agent.model.Evidence;

/** Copies of the evidence at the last few doublings of the probes. */
final class Snapshots {
  /** The evidence as it stood after some number of probes. */
  record Snapshot(long probes, long time, Evidence evidence) {}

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
