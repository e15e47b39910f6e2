package opal.net.io;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.text.Names;
import opal.text.Table;

/** Reads the table {@code source,target,loss}, with a column for any other link attribute. */
final class LinksTable {
  static final List<String> SOURCES = List.of("source", "src", "from", "node1", "node_1", "node_a");
  static final List<String> TARGETS =
      List.of("target", "dst", "dest", "destination", "to", "node2", "node_2", "node_b");

  private LinksTable() {}

  /** Finds the header, passing over titles in prose such as "links from here to there". */
  static Optional<Header> header(TextFile file) {
    return Header.find(
            file,
            header ->
                header.has("source", "target")
                    && header.names().indexOf("source") + header.names().indexOf("target") == 1)
        .or(() ->
            Header.find(
                file,
                header ->
                    SOURCES.stream().anyMatch(header::has)
                        && TARGETS.stream().anyMatch(header::has)
                        && !Roofnet.isHeader(header)
                        && (header.separator() != ' ' || isRowOfTitles(header))))
        .or(() -> Header.find(file, LinksTable::hasOtherTitles));
  }

  /** Tells titles from a sentence, such as ping's "From gateway Destination Host Unreachable". */
  private static boolean isRowOfTitles(Header header) {
    List<String> names = header.names();
    return SOURCES.contains(names.get(0))
        && (!names.get(0).equals("from") || TARGETS.contains(names.get(1)))
        && names.stream().noneMatch(name -> name.contains("=") || name.matches("\\d.*"));
  }

  /** Whether it is like {@code Router A,Router B,loss}. */
  private static boolean hasOtherTitles(Header header) {
    List<String> names = header.names();
    return names.size() > 2
        && FirstRow.areTitles(names.get(0), names.get(1))
        && names.stream().skip(2).anyMatch(name -> EdgeAttributes.meaning(name).isPresent());
  }

  /** The column of an attribute, or -1. A short name prevails over a long one. */
  private static int column(Table table, Attribute attribute) {
    List<String> names =
        table.header().names().stream()
            .filter(name -> EdgeAttributes.meaning(name).equals(Optional.of(attribute)))
            .toList();
    int column =
        table.column(names.stream().filter(EdgeAttributes::isShort).toArray(String[]::new));
    return column >= 0 ? column : table.column(names.toArray(String[]::new));
  }

  static void read(TextFile file, TopologyBuilder builder) {
    var table = new Table(file, header(file).orElseThrow());
    Function<Table, Link> rows = rowReader(file, table, Set.of());
    while (table.next()) {
      Link link = rows.apply(table);
      try {
        builder.add(link);
      } catch (InputException e) {
        throw e.at(table.place());
      }
    }
  }

  /**
   * Finds the columns, with a notice of those that neither it nor the caller reads, and gives the
   * reader of a row.
   */
  static Function<Table, Link> rowReader(TextFile file, Table table, Set<Integer> otherColumns) {
    List<String> names = table.header().names();
    int sourceByName =
        names.contains("source")
            ? table.column("source")
            : table.column(SOURCES.toArray(String[]::new));
    int targetByName =
        names.contains("target")
            ? table.column("target")
            : table.column(TARGETS.toArray(String[]::new));
    boolean titled = sourceByName >= 0 && targetByName >= 0;
    int source = titled ? sourceByName : 0;
    int target = titled ? targetByName : 1;
    Map<Attribute, Integer> columns = new EnumMap<>(Attribute.class);
    for (Attribute attribute : Attribute.values()) {
      columns.put(attribute, column(table, attribute));
    }
    int discipline = table.column(EdgeAttributes.DISCIPLINE);
    List<String> unread =
        IntStream.range(0, names.size())
            .filter(column ->
                column != source
                    && column != target
                    && column != discipline
                    && !columns.containsValue(column)
                    && !otherColumns.contains(column))
            .mapToObj(names::get)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!unread.isEmpty()) {
      file.notice("columns not read: " + Names.some(unread, 8));
    }
    var told = new AtomicBoolean();
    return row -> {
      Link link = new Link(row.text(source), row.text(target));
      for (Map.Entry<Attribute, Integer> entry : columns.entrySet()) {
        try {
          link = link.with(entry.getKey(), value(row, entry.getValue(), entry.getKey()));
        } catch (InputException e) {
          if (entry.getKey() != Attribute.WEIGHT) {
            throw e;
          }
          if (!told.getAndSet(true)) {
            file.notice(EdgeAttributes.UNREAD_WEIGHT);
          }
        }
      }
      return EdgeAttributes.isMissing(row.cell(discipline))
          ? link
          : link.withDiscipline(row.cell(discipline));
    };
  }

  /** NaN if the cell states no value. */
  private static double value(Table row, int column, Attribute attribute) {
    if (EdgeAttributes.isMissing(row.cell(column))) {
      return Double.NaN;
    }
    double value = row.quantity(column, attribute::parse);
    return EdgeAttributes.isDelivery(row.header().names().get(column))
        ? EdgeAttributes.complement(value)
        : value;
  }
}
