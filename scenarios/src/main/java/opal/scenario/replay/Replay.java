package opal.scenario.replay;

import java.nio.file.Path;
import java.util.List;
import opal.agent.model.Assessment;
import opal.agent.model.Inference;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.net.input.Names;
import opal.net.input.Notices;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.sim.Time;
import opal.trace.RecordedProbes;

/** The estimates that recorded probes give, and how they settled over the recording. */
public final class Replay {
  /**
   * The estimates after some of the probes.
   *
   * @param probes how many
   * @param seconds when the last of them was sent, or NaN
   * @param assessment the estimates
   */
  public record Stage(long probes, double seconds, Assessment assessment) {}

  private final Ledger ledger;
  private final Topology topology;
  private final Inference inference;
  private final List<Stage> course;

  /** Streams the files and estimates, or throws {@link InputException}. */
  public Replay(List<Path> files, ReplayOptions options, Notices notices) {
    ledger = new Ledger(options);
    files.forEach(file -> RecordedProbes.read(file, ledger, notices));
    String place = Names.some(files.stream().map(Path::toString).toList(), 3);
    if (ledger.sent() == 0) {
      throw new InputException(place, "no probe was recorded");
    }
    topology = InputException.within(place, ledger::topology);
    inference =
        InputException.within(
            place,
            () -> {
              ledger.model().check(topology);
              return ledger
                  .model()
                  .bind(new ProbeSet(topology, ledger.probes()), options.estimator());
            });
    course =
        ledger.course().stream()
            .map(
                snapshot ->
                    new Stage(
                        snapshot.probes(),
                        snapshot.time() < 0 ? Double.NaN : Time.seconds((double) snapshot.time()),
                        inference.assess(snapshot.evidence())))
            .toList();
  }

  public ObservationModel model() {
    return ledger.model();
  }

  public Topology topology() {
    return topology;
  }

  public ProbeSet probes() {
    return inference.probes();
  }

  public long sent() {
    return ledger.sent();
  }

  /** The packets that reached all their receivers. */
  public long received() {
    return ledger.received();
  }

  /** The stages in order, the last being the whole recording. */
  public List<Stage> course() {
    return course;
  }

  public Assessment assessment() {
    return course.get(course.size() - 1).assessment();
  }
}
