package opal.scenario.live;

import java.util.Optional;
import opal.agent.analysis.Findings;
import opal.agent.schedule.Learner;

/**
 * What a live run came to.
 *
 * @param findings the analysis of its trace, unless that is empty
 * @param state how it stood at the end
 * @param ending why it ended
 * @param failure what ended it, if that was an exception
 */
public record LiveResult(
    Optional<Findings> findings,
    LiveState state,
    Ending ending,
    Optional<RuntimeException> failure) {
  /** Why a live run ended. */
  public enum Ending {
    /** The budget or the duration was used up. */
    DONE,
    /** It was settled of every link whether it is faulty. */
    SETTLED,
    /** The precision was reached. */
    PRECISE,
    /** It was asked to stop. */
    STOPPED,
    /** Broken senders left no probe to send, for too long. */
    NO_SENDERS,
    /** Only a precision could end it, and the widest interval had stopped narrowing. */
    STALLED,
    /** A plug-in failed, or the trace could not be written. */
    FAILED;

    /** Which part of its stop rule a learner has met. */
    public static Ending of(Learner learner) {
      return learner.precise() ? PRECISE : learner.settled() ? SETTLED : DONE;
    }
  }
}
