package opal.agent.model;

import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * What the evidence says of a network.
 *
 * @param links one estimate per link
 * @param confounded the groups of links that the evidence cannot tell apart
 */
public record Assessment(List<LinkEstimate> links, List<List<Integer>> confounded) {
  /** The half-widths of the identified links' intervals. */
  public DoubleSummaryStatistics widths() {
    return links.stream()
        .filter(LinkEstimate::isIdentified)
        .mapToDouble(LinkEstimate::precision)
        .summaryStatistics();
  }
}
