package opal.scenario.live;

import java.util.List;

/**
 * A change in what a live run holds to be faulty.
 *
 * @param kind what happened
 * @param links one link, or several of which the evidence cannot say which is faulty
 * @param loss the first link's loss as it then seemed
 */
public record FaultEvent(Kind kind, List<Integer> links, double loss) {
  /** What happened to a fault. */
  public enum Kind {
    /** It is all but sure. */
    APPEARED,
    /** One of the links that competed for it is now sure. */
    NARROWED,
    /** Its links are seen to be healthy. */
    CLEARED
  }
}
