package opal.scenario.live;

import java.util.List;
import java.util.Optional;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;

/**
 * How a live run stands.
 *
 * @param elapsed the nanoseconds spent probing, without any pause before a resumption
 * @param sent the probes in the trace
 * @param received how many of them were answered
 * @param discarded the probes that were set aside with a broken sender or never reported, since
 *     this process began
 * @param firstProbe when the first probe in the trace was sent, in nanoseconds since 1970, or 0
 * @param lastProbe when the latest probe in the trace was sent, in nanoseconds since 1970, or 0
 * @param assessment the links' estimates, faded by the agent's memory
 * @param faults which links lose too much, under the loss model and once there are probes
 * @param open the faults that have appeared and not cleared
 * @param senders every sender
 * @param limited the targets that seem to limit their replies
 */
public record LiveState(
    long elapsed,
    long sent,
    long received,
    long discarded,
    long firstProbe,
    long lastProbe,
    Assessment assessment,
    Optional<Faults> faults,
    List<FaultEvent> open,
    List<Sender> senders,
    List<String> limited) {
  /**
   * How a sender stands.
   *
   * @param name its node
   * @param up whether it takes part in rounds
   * @param failures how often it has failed since this process began
   */
  public record Sender(String name, boolean up, long failures) {}
}
