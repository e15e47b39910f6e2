package opal.scenario.script;

import opal.agent.model.LinkEstimate;

/**
 * One link at the end of a run: a row of {@code run-estimates.csv}.
 *
 * @param source the node that the link leaves
 * @param target the node that it reaches
 * @param estimate its estimate, interval and status
 * @param truth its true value
 */
public record RunEstimate(String source, String target, LinkEstimate estimate, double truth) {}
