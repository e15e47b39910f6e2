package opal.scenario.output.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Numbers;

/** The tables of which links are faulty. */
public final class FaultTables {
  static final String FILE = "faults.csv";

  /** A link and, if it is a suspect's, that suspect's number from 1 and its switch. */
  record Row(Link link, LinkFault fault, Optional<Integer> group, Optional<String> node) {}

  private FaultTables() {}

  static Columns<Row> columns() {
    return EstimateColumns.ends(Row::link)
        .csv("probability", row -> rounded(row.fault.probability()))
        .csv("group", Row::group)
        .csv("switch", Row::node)
        .csv("loss_if_faulty", row -> row.group.map(group -> row.fault.lossIfFaulty()))
        .csv(
            "settled",
            row -> Double.isNaN(row.fault.probability()) ? "" : row.fault.settled() ? "1" : "0");
  }

  /** A row for every link. */
  static Table<Row> links(Topology topology, Faults faults) {
    Map<Integer, Integer> groups = new HashMap<>();
    for (int group = 0; group < faults.suspects().size(); group++) {
      for (int link : faults.suspects().get(group).links()) {
        groups.put(link, group + 1);
      }
    }
    IntFunction<Row> row =
        link -> {
          Optional<Integer> group = Optional.ofNullable(groups.get(link));
          Optional<String> node = group.flatMap(number -> faults.suspects().get(number - 1).node());
          return new Row(topology.links().get(link), faults.links().get(link), group, node);
        };
    return columns().over(FILE, () -> IntStream.range(0, faults.links().size()).mapToObj(row));
  }

  /** Each suspect's probability and loss. */
  public static Table<Suspect> suspects(Topology topology, Faults faults) {
    return new Columns<Suspect>()
        .text("fault", suspect -> LinkNames.of(topology, suspect))
        .number("probability", suspect -> probability(suspect.probability()))
        .number("loss", suspect -> Numbers.percent(loss(faults, suspect)))
        .over(FILE, faults.suspects()::stream);
  }

  /** The loss of the likeliest of competing links, or the mean over a switch's. */
  private static double loss(Faults faults, Suspect suspect) {
    return suspect.links().stream()
        .limit(suspect.competing() ? 1 : Long.MAX_VALUE)
        .mapToDouble(link -> faults.links().get(link).lossIfFaulty())
        .average()
        .orElseThrow();
  }

  /** A probability for files. Sampling leaves further digits without meaning. */
  public static double rounded(double probability) {
    return Math.rint(probability * 1e4) / 1e4;
  }

  /** A probability in whole percent, which never reads as certain. */
  public static String probability(double probability) {
    return probability > 0.99
        ? ">99%"
        : probability < 0.01 ? "<1%" : Math.round(100 * probability) + "%";
  }
}
