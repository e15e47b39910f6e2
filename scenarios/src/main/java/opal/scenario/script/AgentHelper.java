package opal.scenario.script;

import java.time.Duration;
import java.util.Map;
import opal.agent.design.Criterion;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;

/** Sets a script's {@code agent} keys, each by the method of the same name. */
public final class AgentHelper {
  private final Keys keys;

  AgentHelper(Keys keys) {
    this.keys = keys;
  }

  private AgentHelper put(String key, Object value) {
    keys.put("agent." + key, value);
    return this;
  }

  public AgentHelper model(String name) {
    return put("model", name);
  }

  public AgentHelper criterion(Criterion criterion) {
    return put("criterion", criterion);
  }

  public AgentHelper estimator(Estimator estimator) {
    return put("estimator", estimator);
  }

  public AgentHelper cost(Goal.Cost cost) {
    return put("cost", cost);
  }

  public AgentHelper budget(long budget) {
    return put("budget", budget);
  }

  public AgentHelper precision(double precision) {
    return put("precision", precision);
  }

  public AgentHelper duration(Duration duration) {
    return put("duration", duration);
  }

  public AgentHelper interval(Duration interval) {
    return put("interval", interval);
  }

  /** Draws the gaps between probes from a Poisson process. */
  public AgentHelper poissonSpacing() {
    return put("spacing", "poisson");
  }

  public AgentHelper timeout(Duration timeout) {
    return put("timeout", timeout);
  }

  public AgentHelper size(int bytes) {
    return put("size", bytes);
  }

  public AgentHelper node(String node) {
    return put("node", node);
  }

  public AgentHelper reportDelay(Duration delay) {
    return put("report_delay", delay);
  }

  public AgentHelper memory(Duration memory) {
    return put("memory", memory);
  }

  /** Weighs links, named as {@code a>b} or {@code others}. */
  public AgentHelper weights(Map<String, Double> weights) {
    return put("weights", weights);
  }
}
