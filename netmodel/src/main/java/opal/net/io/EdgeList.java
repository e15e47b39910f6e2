package opal.net.io;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.topology.Link;
import opal.text.Limits;
import opal.text.Lines;
import opal.text.Names;

/**
 * Reads a list of node pairs without a header, as Orbis, Rocketfuel's weights and networkx write
 * it. A number after the pair could be a weight, a latency or a loss, so it is read only if it is a
 * percentage or is named, as in networkx's {@code {'loss': 0.1}}.
 */
final class EdgeList {
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|', ' ');
  private static final Set<String> ARROWS = Set.of("-", "--", "->", "-->", "<->");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[\\d.,]{1,40}([eE][-+]?\\d{1,3})? ?%?|(?i:nan|inf)|");
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  /** Where a comment or a dictionary of attributes begins. */
  private static final Pattern TAIL = Pattern.compile("\\s#\\s|[\\s,;|]\"?\\{ ?u?['\"}]");

  /** An entry of that dictionary. NumPy wraps a number as {@code np.float64(0.1)}. */
  private static final Pattern NAMED =
      Pattern.compile(
          "['\"](\\w{1,40})['\"]{1,2}: ?(?:np\\.\\w{1,10}\\()?u?['\"]{0,2}([^'\",})]{1,40})");

  private final TopologyBuilder builder;
  private final char separator;
  private final List<Link> links = new ArrayList<>();
  private List<String> firstRow = List.of();
  private long characters;
  private boolean numbered;

  private EdgeList(TopologyBuilder builder, char separator) {
    this.builder = builder;
    this.separator = separator;
  }

  static boolean recognises(TextFile file) {
    return separator(head(file)).isPresent();
  }

  private static List<String> head(TextFile file) {
    return Lines.head(file).stream().filter(line -> !isComment(line)).toList();
  }

  /** The separator under which most of the first lines are edges, if at least half are. */
  private static Optional<Character> separator(List<String> lines) {
    return SEPARATORS.stream()
        .max(Comparator.comparingInt(separator -> edges(lines, separator).size()))
        .filter(best -> !lines.isEmpty() && 2 * edges(lines, best).size() >= lines.size());
  }

  private static List<List<String>> edges(List<String> lines, char separator) {
    return lines.stream().map(line -> cells(line, separator)).filter(EdgeList::isEdge).toList();
  }

  private static boolean isComment(String line) {
    return line.startsWith("#")
        || line.startsWith("%")
        || line.startsWith("//")
        || line.matches("sep=.?|[,;|\\s]*");
  }

  private static List<String> cells(String line, char separator) {
    Matcher tail = TAIL.matcher(line);
    String pair = tail.find() ? line.substring(0, tail.start()) : line;
    List<String> cells =
        new ArrayList<>(Header.split(separator == ' ' ? pair.replace('\t', ' ') : pair, separator));
    if (cells.size() > 2 && ARROWS.contains(cells.get(1))) {
      cells.remove(1);
    }
    return cells;
  }

  private static boolean isEdge(List<String> cells) {
    return cells.size() >= 2
        && !cells.get(0).isEmpty()
        && !cells.get(1).isEmpty()
        && cells.stream().skip(2).allMatch(cell -> NUMBER.matcher(cell).matches());
  }

  static void read(TextFile file, TopologyBuilder builder) {
    List<String> head = head(file);
    char separator = separator(head).orElseThrow();
    Optional<String> other = NonTopologyDetector.of(edges(head, separator));
    if (other.isPresent()) {
      throw new InputException(
          file.name() + ":1",
          "this looks like "
              + other.get()
              + ", not a network: it starts with "
              + Names.quote(head.get(0))
              + "; if its rows are links, put a header with the columns source and target above");
    }
    var list = new EdgeList(builder, separator);
    new Lines(file).forEach(list::line);
    list.finish();
  }

  private void line(String line) {
    if (isComment(line)) {
      return;
    }
    if (links.isEmpty() && COUNT.matcher(line).matches()) {
      builder.notice("a number alone above the links is taken for a count, and is not read");
      return;
    }
    List<String> cells = cells(line, separator);
    if (!isEdge(cells) || (links.isEmpty() && namesOneEnd(cells))) {
      throw new InputException(
          Names.quote(line)
              + " is not a pair of nodes"
              + (links.isEmpty() ? "; a header must name the columns source and target" : ""));
    }
    Map<String, String> attributes = new HashMap<>();
    NAMED
        .matcher(line)
        .results()
        .forEach(found -> attributes.put(found.group(1), found.group(2).strip()));
    if (cells.size() > 2 && cells.get(2).endsWith("%")) {
      attributes.put("loss", cells.get(2));
    } else {
      numbered |= !links.isEmpty() && hasNumber(cells);
    }
    firstRow = links.isEmpty() ? cells : firstRow;
    links.add(
        EdgeAttributes.link(cells.get(0).intern(), cells.get(1).intern(), attributes, builder));
    characters += cells.get(0).length() + cells.get(1).length();
    Limits.check(links.size(), 2L * Limits.LINKS + 1, "link records");
    Limits.check(characters, Limits.TEXT, "characters in the links' node names");
  }

  private static boolean hasNumber(List<String> cells) {
    return cells.size() > 2 && !cells.get(2).isEmpty() && !cells.get(2).endsWith("%");
  }

  /** Whether a row is like a header with a slip in it, such as "sourse,target". */
  private static boolean namesOneEnd(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT))
        .anyMatch(cell -> LinksTable.SOURCES.contains(cell) || LinksTable.TARGETS.contains(cell));
  }

  /** Only the rows below it show what the first row is, so the links are added last. */
  private void finish() {
    if (links.isEmpty()) {
      return;
    }
    List<Link> rest = links.subList(1, links.size());
    boolean firstIsLink = FirstRow.isLink(firstRow, rest, builder);
    (firstIsLink ? links : rest).forEach(builder::add);
    builder.fromBothEnds(false);
    if (numbered || (firstIsLink && hasNumber(firstRow))) {
      builder.notice(
          "the number after each pair is not read; if it is the loss, put the header"
              + " source,target,loss above"
              + (firstRow.size() == 4 ? ", or for counts source,target,sent,received" : ""));
    }
  }
}
