package opal.scenario.output.table;

import java.util.List;
import java.util.stream.IntStream;
import opal.agent.analysis.Findings;
import opal.agent.model.LinkEstimate;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.yaml.Values;
import opal.sim.Time;
import opal.text.Numbers;

/**
 * {@code network.csv}, the links table of what a replay found. Each link's status is in a last
 * column titled {@code #}, which the reader of links takes for a comment.
 */
final class NetworkTable {
  private NetworkTable() {}

  static Table<Integer> of(Findings findings) {
    List<Link> links = links(findings);
    Columns<Integer> columns =
        new Columns<Integer>()
            .csv("source", i -> name(links.get(i).source()))
            .csv("target", i -> name(links.get(i).target()));
    for (Attribute attribute : Attribute.values()) {
      if (attribute == Attribute.LOSS || links.stream().anyMatch(link -> link.states(attribute))) {
        columns.csv(attribute.key(), i -> cell(links.get(i), attribute));
      }
    }
    return columns
        .csv("#", i -> Values.word(findings.assessment().links().get(i).status()))
        .over("network.csv", () -> IntStream.range(0, links.size()).boxed());
  }

  /** The links, each stating the value that was found for it. */
  private static List<Link> links(Findings findings) {
    double[] values = values(findings);
    List<Link> links = findings.topology().links();
    return IntStream.range(0, values.length)
        .mapToObj(i -> findings.model().stating(links.get(i), Math.max(0, values[i])))
        .toList();
  }

  /** Ambiguous links take one of the sets of values that explain every route equally well. */
  private static double[] values(Findings findings) {
    List<LinkEstimate> estimates = findings.assessment().links();
    double[] values = findings.solution();
    for (int link = 0; link < values.length; link++) {
      if (estimates.get(link).status() != LinkEstimate.Status.AMBIGUOUS) {
        values[link] = estimates.get(link).value();
      }
    }
    return values;
  }

  private static Object cell(Link link, Attribute column) {
    if (!link.states(column)) {
      return "";
    }
    double value = link.get(column);
    return switch (column) {
      case DELAY, JITTER, BURST_TIME -> Numbers.exact(value / Time.MILLISECOND) + "ms";
      case RATE -> Numbers.exact(value) + "bps";
      default -> value;
    };
  }

  /**
   * A name that a spreadsheet would run as a formula gets a space before it. The reader trims that,
   * whereas the usual apostrophe would rename the node.
   */
  private static String name(String node) {
    return "=+-@".indexOf(node.charAt(0)) >= 0 && !node.matches("-\\d+") ? " " + node : node;
  }
}
