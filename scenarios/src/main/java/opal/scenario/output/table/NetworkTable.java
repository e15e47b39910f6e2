package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    String quantity = findings.model().quantity();
    Optional<Attribute> stated =
        Stream.of(Attribute.values())
            .filter(each -> each.key().equals(quantity.equals("variance") ? "jitter" : quantity))
            .findFirst();
    List<Link> links = new ArrayList<>(findings.topology().links());
    if (stated.isPresent()) {
      double[] values = values(findings);
      for (int i = 0; i < values.length; i++) {
        double value = Math.max(0, values[i]);
        double setting =
            stated.get() == Attribute.JITTER
                ? Math.sqrt(value) * Time.MILLISECOND
                : Math.min(1, value);
        links.set(i, links.get(i).with(stated.get(), setting));
      }
    }
    return links;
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
