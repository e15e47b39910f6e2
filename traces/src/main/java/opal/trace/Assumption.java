package opal.trace;

/** What must hold for loss that traceroutes or mtr reports show to be a certain link's. */
public enum Assumption {
  /** Replies return the way that the probes came. No trace from the other end shows it. */
  SAME_WAY_BACK,
  /**
   * The routers at the link's ends lose just what the links do. No other responder confirms that
   * for one of them.
   */
  WILLING_ROUTERS,
  /** The target at the link's end answers every probe. No later hop can confirm that. */
  WILLING_TARGET
}
