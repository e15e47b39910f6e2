package opal.net.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import opal.net.input.TextFile;
import opal.net.topology.Link;
import opal.text.Limits;
import opal.text.decode.Cells;
import org.jspecify.annotations.Nullable;

/**
 * Reads Graphviz's DOT, with edge chains, subgraphs, ports, edge defaults and strict graphs. A node
 * is named by its id.
 */
final class Dot {
  private static final Pattern STRICT = Pattern.compile("(?i)strict\\b");
  private static final Pattern START = Pattern.compile("(?i)(di)?graph\\b");

  /** Graphviz splits an unquoted 1e-3 in two, but whoever wrote it meant the number. */
  private static final Pattern BARE =
      Pattern.compile(
          "-?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?(?![\\w.])%?|[\\w\\x{80}-\\x{10ffff}][\\w.\\x{80}-\\x{10ffff}]*+");

  private static final Pattern DEFAULTS = Pattern.compile("(?i)(graph|node|edge)\\b");
  private static final Pattern SUBGRAPH = Pattern.compile("(?i)subgraph\\b");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\\"\\n])");
  private static final int MOST_MEMBERS = 1_000_000;

  /** The graph or a subgraph. One that is opened again by name keeps its nodes and defaults. */
  private static final class Scope {
    final @Nullable Scope parent;
    final Set<String> nodes = new LinkedHashSet<>();
    final Map<String, String> defaults = new HashMap<>();
    final Map<String, Scope> subgraphs = new HashMap<>();

    Scope(@Nullable Scope parent) {
      this.parent = parent;
    }

    Map<String, String> edgeDefaults() {
      Map<String, String> all = parent == null ? new HashMap<>() : parent.edgeDefaults();
      all.putAll(defaults);
      return all;
    }
  }

  /** What makes two edge statements one edge: the ends, and a key or the statement's number. */
  private record EdgeId(String source, String target, String key, int number) {}

  private record Edge(Link link, Map<String, String> attributes) {}

  private final Tokenizer tokens;
  private final TopologyBuilder builder;
  private final Map<EdgeId, Edge> edges = new LinkedHashMap<>();
  private boolean strict;
  private boolean directed;
  private int records;
  private int members;
  private int namedSubgraphs;

  Dot(TextFile file, TopologyBuilder builder) {
    this.builder = builder;
    tokens = new Tokenizer(file.name(), file.text(Limits.TEXT));
  }

  static boolean recognises(TextFile file) {
    var head = new Tokenizer(file.name(), file.head());
    head.take(STRICT);
    return !head.take(START).isEmpty()
        && (head.sees("{")
            || head.sees("\"")
            || head.sees("<")
            || (!head.take(BARE).isEmpty() && head.sees("{")));
  }

  void read() {
    tokens.parse(() -> {
      strict = !tokens.take(STRICT).isEmpty();
      directed = tokens.take(START).equalsIgnoreCase("digraph");
      if (!tokens.sees("{")) {
        id();
      }
      block(new Scope(null), 0);
      if (!tokens.atEnd()) {
        throw tokens.expected("the end, as a file holds one graph,");
      }
      builder.directed(directed);
      edges.values().forEach(edge -> builder.add(edge.link));
    });
  }

  private void block(Scope scope, int depth) {
    Limits.check(depth, Limits.DEPTH, "levels of nesting");
    if (!tokens.take("{")) {
      throw tokens.expected("{");
    }
    while (!tokens.take("}")) {
      String kind = tokens.takeBefore(DEFAULTS, "[");
      if (kind.equalsIgnoreCase("edge")) {
        scope.defaults.putAll(attributes(true));
      } else if (!kind.isEmpty()) {
        attributes(false);
      } else if (!tokens.take(";")) {
        statement(scope, depth);
      }
    }
  }

  private void statement(Scope scope, int depth) {
    List<Collection<String>> chain = new ArrayList<>();
    if (opensSubgraph()) {
      chain.add(subgraph(scope, depth));
    } else {
      String first = id();
      if (tokens.take("=")) {
        id();
        return;
      }
      chain.add(nodes(first, scope));
    }
    while (takeEdgeOperator()) {
      Limits.check(chain.size(), Limits.LINKS, "links");
      chain.add(opensSubgraph() ? subgraph(scope, depth) : nodes(id(), scope));
    }
    Map<String, String> attributes = attributes(chain.size() > 1);
    for (int i = 1; i < chain.size(); i++) {
      if (!chain.get(i).isEmpty()) {
        for (String source : chain.get(i - 1)) {
          chain.get(i).forEach(target -> edge(source, target, attributes, scope));
        }
      }
    }
  }

  /** Graphviz refuses an arrow in an undirected graph. Here it makes the graph directed. */
  private boolean takeEdgeOperator() {
    directed |= tokens.sees("->");
    return tokens.take("--") || tokens.take("->");
  }

  /** A statement that repeats an edge changes only the attributes that it states. */
  private void edge(String source, String target, Map<String, String> stated, Scope scope) {
    Limits.check(++records, 2L * Limits.LINKS, "link records");
    String key = strict ? "" : stated.getOrDefault("key", "");
    int number = strict || !key.isEmpty() ? 0 : records;
    var back = new EdgeId(target, source, key, number);
    EdgeId id =
        !directed && edges.containsKey(back) ? back : new EdgeId(source, target, key, number);
    Edge known = edges.get(id);
    Map<String, String> attributes =
        known == null ? scope.edgeDefaults() : new HashMap<>(known.attributes);
    attributes.putAll(stated);
    Link link = EdgeAttributes.link(id.source, id.target, attributes, builder);
    edges.put(id, new Edge(link, number == 0 ? Map.copyOf(attributes) : Map.of()));
  }

  private boolean opensSubgraph() {
    return tokens.sees("{") || !tokens.take(SUBGRAPH).isEmpty();
  }

  /** Returns a live view of the nodes, as a later part of the statement may add to them. */
  private Set<String> subgraph(Scope parent, int depth) {
    Scope scope =
        tokens.sees("{")
            ? new Scope(parent)
            : parent.subgraphs.computeIfAbsent(
                id(),
                name -> {
                  Limits.check(++namedSubgraphs, Limits.NODES, "named subgraphs");
                  return new Scope(parent);
                });
    block(scope, depth + 1);
    return scope.nodes;
  }

  /** Nodes parted by commas, without their ports. */
  private List<String> nodes(String first, Scope scope) {
    List<String> nodes = new ArrayList<>();
    for (String node = first; ; node = id()) {
      builder.node(node);
      nodes.add(node);
      Limits.check(nodes.size(), Limits.NODES, "nodes");
      for (Scope in = scope; in.parent != null && in.nodes.add(node); in = in.parent) {
        Limits.check(++members, MOST_MEMBERS, "members of all subgraphs");
      }
      while (tokens.take(":")) {
        id();
      }
      if (!tokens.take(",")) {
        return nodes;
      }
    }
  }

  /** Reads lists of attributes, and returns those that an edge needs. */
  private Map<String, String> attributes(boolean ofEdge) {
    Map<String, String> attributes = new HashMap<>();
    while (tokens.take("[")) {
      while (!tokens.take("]")) {
        if (!tokens.take(",") && !tokens.take(";")) {
          String name = id();
          String value = tokens.take("=") ? id() : "";
          if (ofEdge && (name.equals("key") || EdgeAttributes.accept(name, builder))) {
            attributes.put(name.toLowerCase(Locale.ROOT), value);
          }
        }
      }
    }
    return attributes;
  }

  private String id() {
    if (tokens.sees("\"") || tokens.sees("<")) {
      var text = new StringBuilder();
      do {
        text.append(string());
      } while (tokens.take("+"));
      return Cells.trim(text.toString());
    }
    String bare = tokens.take(BARE);
    if (bare.isEmpty()) {
      throw tokens.expected("a name");
    }
    return Cells.trim(bare);
  }

  private String string() {
    if (tokens.take("<")) {
      return tokens.takeUntil('<', '>', false);
    }
    if (!tokens.take("\"")) {
      throw tokens.expected("a quoted string");
    }
    // An escaped quote is a quote, an escaped line end is nothing, and two backslashes stay two.
    return ESCAPE
        .matcher(tokens.takeUntil('"', '"', true))
        .replaceAll(escape ->
            switch (escape.group(1)) {
              case "\"" -> "\"";
              case "\n" -> "";
              default -> "$0";
            });
  }
}
