package opal.scenario.live.serve;

/** A request that was refused before it changed anything, so that the run can go on. */
final class BadRequest extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  BadRequest(String cause) {
    super(cause);
  }
}
