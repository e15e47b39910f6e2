package opal.net.format;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.input.Names;
import opal.net.input.Table;
import opal.net.input.TextFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/** Reads the table {@code source,target,loss}, with a column for any other link attribute. */
final class LinksTable {
  private static final Set<String> KNOWN =
      Stream.concat(
              Stream.of("source", "target", "delivery"),
              Stream.of(Attribute.values()).map(Attribute::key))
          .collect(Collectors.toUnmodifiableSet());

  private LinksTable() {}

  static void read(TextFile file, Listing listing) {
    Table table = Table.with(file, "source", "target");
    int source = table.column("source");
    int target = table.column("target");
    int delivery = table.column("delivery");
    Map<Attribute, Integer> columns = new EnumMap<>(Attribute.class);
    for (Attribute attribute : Attribute.values()) {
      columns.put(
          attribute,
          attribute == Attribute.LOSS
              ? table.column("loss", "delivery")
              : table.column(attribute.key()));
    }
    List<String> unread =
        table.header().names().stream()
            .filter(name -> !name.isEmpty() && !KNOWN.contains(name))
            .toList();
    if (!unread.isEmpty()) {
      file.notice("columns not read: " + Names.some(unread, 8));
    }
    while (table.next()) {
      Link link = new Link(table.text(source), table.text(target));
      for (Map.Entry<Attribute, Integer> entry : columns.entrySet()) {
        int column = entry.getValue();
        if (!table.cell(column).isEmpty()) {
          double value = table.quantity(column, entry.getKey()::parse);
          link =
              link.with(
                  entry.getKey(),
                  column == delivery
                      ? BigDecimal.ONE.subtract(BigDecimal.valueOf(value)).doubleValue()
                      : value);
        }
      }
      listing.add(link);
    }
    file.requireWhole();
  }
}
