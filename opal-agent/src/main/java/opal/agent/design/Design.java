package opal.agent.design;

/** An allocation of a budget among probes, with how good it is. */
public final class Design {
  private final double[] shares;
  private final double value;
  private final double efficiency;

  Design(double[] shares, double value, double efficiency) {
    this.shares = shares.clone();
    this.value = value;
    this.efficiency = efficiency;
  }

  /** Each probe's share of the budget, in a new array. */
  public double[] shares() {
    return shares.clone();
  }

  /** The criterion for one unit of budget. */
  public double value() {
    return value;
  }

  /**
   * A proven lower bound: the best allocation needs at least this part of the budget to do as well.
   */
  public double efficiency() {
    return efficiency;
  }
}
