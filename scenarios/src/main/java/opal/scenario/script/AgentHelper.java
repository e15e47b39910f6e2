package opal.scenario.script;

import java.time.Duration;
import java.util.Map;
import opal.agent.design.Criterion;
import opal.agent.model.Clocks;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;

/**
 * Sets a script's {@code agent} keys, each by the method of the same name. Values are checked when
 * the script runs, and an error names the line that set the value.
 *
 * <pre>{@code
 * script.agent().model("loss").criterion(Criterion.A).budget(10_000);
 * }</pre>
 */
public final class AgentHelper {
  private final Keys keys;

  AgentHelper(Keys keys) {
    this.keys = keys;
  }

  private AgentHelper put(String key, Object value) {
    keys.put("agent." + key, value);
    return this;
  }

  /**
   * Sets what is unknown about each link.
   *
   * @param name {@code loss} (the default), {@code delay}, {@code bit-flip} or another model on the
   *     class path
   * @return this helper
   */
  public AgentHelper model(String name) {
    return put("model", name);
  }

  /**
   * Sets what the latency model knows of the monitors' clocks.
   *
   * @param clocks synchronised by default
   * @return this helper
   */
  public AgentHelper clocks(Clocks clocks) {
    return put("clocks", clocks);
  }

  /**
   * Sets what the allocation of probes minimises.
   *
   * @param criterion A by default
   * @return this helper
   */
  public AgentHelper criterion(Criterion criterion) {
    return put("criterion", criterion);
  }

  /**
   * Sets how point estimates are computed.
   *
   * @param estimator the MLE by default
   * @return this helper
   */
  public AgentHelper estimator(Estimator estimator) {
    return put("estimator", estimator);
  }

  /**
   * Sets what the budget counts.
   *
   * @param cost probes by default
   * @return this helper
   */
  public AgentHelper cost(Goal.Cost cost) {
    return put("cost", cost);
  }

  /**
   * Stops the agent when a budget is spent.
   *
   * @param budget in probes or hops; 50,000 by default, unless a precision or duration is set
   * @return this helper
   */
  public AgentHelper budget(long budget) {
    return put("budget", budget);
  }

  /**
   * Stops the agent when every identifiable link's 95% interval is narrow enough.
   *
   * @param precision the half-width, above 0, in the unit of the model's unknown
   * @return this helper
   */
  public AgentHelper precision(double precision) {
    return put("precision", precision);
  }

  /**
   * Stops the agent at a time.
   *
   * @param duration the simulated time at which sending ends
   * @return this helper
   */
  public AgentHelper duration(Duration duration) {
    return put("duration", duration);
  }

  /**
   * Sets the time between probes.
   *
   * @param interval the gap, or its mean with Poisson spacing; 1 ms by default
   * @return this helper
   */
  public AgentHelper interval(Duration interval) {
    return put("interval", interval);
  }

  /**
   * Draws the gaps between probes from a Poisson process.
   *
   * @return this helper
   */
  public AgentHelper poissonSpacing() {
    return put("spacing", "poisson");
  }

  /**
   * Sets when a probe counts as lost.
   *
   * @param timeout by default twice the slowest route's delay with full queues
   * @return this helper
   */
  public AgentHelper timeout(Duration timeout) {
    return put("timeout", timeout);
  }

  /**
   * Sets a probe's size.
   *
   * @param bytes on the wire, up to 65,535; 64 by default
   * @return this helper
   */
  public AgentHelper size(int bytes) {
    return put("size", bytes);
  }

  /**
   * Places the agent, so that reports take the delay of the shortest route to it.
   *
   * @param node the node's name
   * @return this helper
   */
  public AgentHelper node(String node) {
    return put("node", node);
  }

  /**
   * Makes the probes' routes the targets, in the place of the links.
   *
   * @return this helper
   */
  public AgentHelper targetRoutes() {
    return put("target", "routes");
  }

  /**
   * Caps each sender.
   *
   * @param share the most of the budget that any one may spend, from 0 to 1
   * @return this helper
   */
  public AgentHelper maxShare(double share) {
    return put("max_share", share);
  }

  /**
   * Has outcomes travel to the agent's {@linkplain #node node} as packets, which can be late or
   * lost.
   *
   * @return this helper
   */
  public AgentHelper inBandReports() {
    return put("reports", "in-band");
  }

  /**
   * Delays the agent's knowledge of each outcome.
   *
   * @param delay the further time that a report takes; none by default
   * @return this helper
   */
  public AgentHelper reportDelay(Duration delay) {
    return put("report_delay", delay);
  }

  /**
   * Makes old evidence fade exponentially.
   *
   * @param memory the age at which evidence weighs 1/e
   * @return this helper
   */
  public AgentHelper memory(Duration memory) {
    return put("memory", memory);
  }

  /**
   * Weighs the links' variances in the A criterion.
   *
   * @param weights by link, named as {@code a>b}, or {@code others} for the rest
   * @return this helper
   */
  public AgentHelper weights(Map<String, Double> weights) {
    return put("weights", weights);
  }

  /**
   * Sets how point estimates are computed, by name.
   *
   * @param name {@code mle}, {@code log-linear}, or a plug-in's estimator
   * @return this helper
   */
  public AgentHelper estimator(String name) {
    return put("estimator", name);
  }

  /**
   * Sets how a probe is measured, where the model offers a choice.
   *
   * @param name for the werner model, {@code local} or {@code joint}
   * @return this helper
   */
  public AgentHelper measurement(String name) {
    return put("measurement", name);
  }

  /**
   * Asks which links lose more than a threshold.
   *
   * @param loss the threshold
   * @return this helper
   */
  public AgentHelper faultyAbove(double loss) {
    return put("faulty_above", loss);
  }

  /**
   * Stops the agent when it is settled of every link whether it is faulty.
   *
   * @return this helper
   */
  public AgentHelper settle() {
    return put("settle", true);
  }
}
