package opal.net.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import opal.net.input.Header;
import opal.net.input.TextFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.text.Limits;
import opal.text.Table;
import opal.text.TimeColumn;

/** Reads the table {@code time,source,target,loss}: a links table whose links recur in time. */
final class LossTable {
  private static final String[] TIMES = TimeColumn.TITLES.toArray(String[]::new);

  private LossTable() {}

  static boolean recognises(TextFile file) {
    return LinksTable.header(file)
        .map(Header::names)
        .filter(names -> Stream.of(TIMES).anyMatch(names::contains))
        .filter(names ->
            names.stream()
                .map(EdgeAttributes::meaning)
                .anyMatch(Optional.of(Attribute.LOSS)::equals))
        .isPresent();
  }

  static void read(TextFile file, TopologyBuilder builder) {
    var table = new Table(file, LinksTable.header(file).orElseThrow());
    int column = table.column(TIMES);
    var times = new TimeColumn(file, table, column);
    Function<Table, Link> reader = LinksTable.rowReader(file, table, Set.of(column));
    Map<List<String>, Link> links = new LinkedHashMap<>();
    Map<List<String>, List<MeasuredLoss.Sample>> samples = new LinkedHashMap<>();
    for (int rows = 1; table.next(); rows++) {
      Limits.check(table.place(), rows, MeasuredLoss.LIMIT, "measurements");
      long time = times.read(table);
      Link row = reader.apply(table);
      List<String> ends = List.of(row.source(), row.target());
      links.merge(ends, row, (first, later) -> merge(first, later, builder));
      if (row.states(Attribute.LOSS)) {
        samples
            .computeIfAbsent(ends, key -> new ArrayList<>())
            .add(
                new MeasuredLoss.Sample(
                    time, MeasuredLoss.NO_CHANNEL, row.get(Attribute.LOSS), false));
      } else {
        builder.notice("rows without a loss leave their link's loss as it was");
      }
    }
    times.checkStart(builder::notice);
    samples.forEach((ends, list) -> {
      if (list.stream().mapToLong(MeasuredLoss.Sample::time).distinct().count() < list.size()) {
        builder.notice("rows of one link and time are merged into one with their mean loss");
      }
      list.replaceAll(sample ->
          new MeasuredLoss.Sample(
              sample.time() - times.start(), sample.channel(), sample.loss(), false));
    });
    new MeasuredLoss(samples, times.span()).fill(builder, links.values());
  }

  /** A link with the first value that its rows state of each attribute. */
  private static Link merge(Link first, Link later, TopologyBuilder builder) {
    Link merged = first;
    for (Attribute attribute : Attribute.values()) {
      if (attribute == Attribute.LOSS || !later.states(attribute)) {
        continue;
      }
      if (!first.states(attribute)) {
        merged = merged.with(attribute, later.get(attribute));
      } else if (first.get(attribute) != later.get(attribute)) {
        builder.notice(
            "only loss follows the time; each link keeps the "
                + attribute.key()
                + " of its first row");
      }
    }
    return merged;
  }
}
