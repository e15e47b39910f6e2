package opal.net.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the DOT reader against Graphviz's own parser, by way of gvpr. */
@Tag("graphviz")
class GraphvizTest {
  private static final String LIST =
      """
      BEG_G { printf("G\\t%d\\t%d\\n", nNodes($G), isDirect($G)); }
      E { printf("E\\t%s\\t%s\\t%s\\t%s\\n", $.tail.name, $.head.name,
            hasAttr($, "loss") ? aget($, "loss") : "", hasAttr($, "queue") ? aget($, "queue") : ""); }
      END_G { printf("END\\n"); }
      """;

  private static final List<String> WRITTEN =
      List.of(
          "strict graph \"\" { a -- b [loss=0.1]; b -- a [loss=0.3]; a -- b [queue=2] }",
          "STRICT /* note */ DiGraph <g> { a -> b [loss=0.1] b -> a [loss=0.2] a -> b }",
          "graph { subgraph s { a b } hub -- subgraph s { c } subgraph t { subgraph s { d } -- e }"
              + " }",
          "graph { subgraph s { p } -- subgraph s { q } }",
          "graph { subgraph u {} edge [loss=0.7] subgraph u { a -- b } { edge [loss=\"\"] c -- d }"
              + " }",
          "graph { a -- b [key=x, loss=0.1] b -- a [key=x, loss=0.2] a -- b [key=y, loss=0.6] }",
          "graph { edge /* note */ [loss=.5][queue=3] a, b -- c:p:n, d; x = y; node [loss=0.9] }",
          "graph { \"a\\\"b\" -- \"c\\\\\" -- \"d\\\n"
              + "e\" -- <<i>f</i>> -- -1.5 -- Köln -- \"edge\" }",
          "graph {\n# 1 \"file\"\n nodes -- edges // note\n subgraphs -- graph_1 -- {} }");

  @TempDir Path folder;

  @Test
  void writtenAndRandomGraphsAreReadAsGraphvizReadsThem() throws Exception {
    List<String> graphs = new ArrayList<>(WRITTEN);
    var random = new SplittableRandom(1);
    for (int i = 0; i < 1000; i++) {
      graphs.add(new RandomGraph(random).graph());
    }
    Path all = Files.write(folder.resolve("all.dot"), graphs);
    Process gvpr =
        new ProcessBuilder("gvpr", LIST, all.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String[] answers =
        new String(gvpr.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("END\n");
    assertThat(gvpr.waitFor()).isZero();
    assertThat(answers).hasSameSizeAs(graphs);
    for (int i = 0; i < answers.length; i++) {
      compare(graphs.get(i), answers[i].lines().map(line -> line.split("\t", -1)).toList());
    }
  }

  private void compare(String graph, List<String[]> rows) throws IOException {
    TopologyFile ours =
        TopologyReader.load(Files.writeString(folder.resolve("one.dot"), graph), notice -> {});
    TopologyFile theirs =
        TopologyFile.of("", rows.stream().skip(1).map(GraphvizTest::link).toList(), notice -> {});
    assertThat(ours.nodes()).as(graph).isEqualTo(Integer.parseInt(rows.get(0)[1]));
    assertThat(ours.links()).as(graph).isEqualTo(theirs.links());
    if (theirs.usable()) {
      boolean directed = rows.get(0)[2].equals("1");
      assertThat(describe(ours, directed)).as(graph).isEqualTo(describe(theirs, directed));
    }
  }

  private static Link link(String[] row) {
    Link link = new Link(row[1], row[2]);
    link = row[3].isEmpty() ? link : link.with(Attribute.LOSS, Double.parseDouble(row[3]));
    return row[4].isEmpty() ? link : link.with(Attribute.QUEUE, Double.parseDouble(row[4]));
  }

  private static List<String> describe(TopologyFile file, boolean directed) {
    return file.topology(directed).links().stream()
        .map(
            link -> directed || link.source().compareTo(link.target()) < 0 ? link : link.reversed())
        .map(link ->
            link
                + Stream.of(Attribute.LOSS, Attribute.QUEUE)
                    .map(each -> link.states(each) ? " " + link.get(each) : " none")
                    .collect(Collectors.joining()))
        .sorted()
        .toList();
  }

  /** Few names, so that edges and subgraphs recur. */
  private static final class RandomGraph {
    private final SplittableRandom random;
    private final boolean directed;

    RandomGraph(SplittableRandom random) {
      this.random = random;
      directed = random.nextBoolean();
    }

    String graph() {
      return pick("", "strict ")
          + (directed ? "digraph " : "graph ")
          + pick("", "g ", "\"\" ")
          + block(0);
    }

    private String pick(String... choices) {
      return choices[random.nextInt(choices.length)];
    }

    private String block(int depth) {
      var text = new StringBuilder("{ ");
      for (int left = random.nextInt(depth == 0 ? 9 : 4); left > 0; left--) {
        text.append(statement(depth)).append(pick("; ", "\n", " /* c */ "));
      }
      return text + "}";
    }

    private String statement(int depth) {
      return switch (random.nextInt(8)) {
        case 0 -> pick("edge", "EDGE", "edge", "node", "graph") + attributes();
        case 1 -> "rank = same";
        case 2 -> end(depth);
        default -> {
          var chain = new StringBuilder(end(depth));
          for (int left = random.nextInt(1, 3); left > 0; left--) {
            chain.append(directed ? " -> " : " -- ").append(end(depth));
          }
          yield chain + pick("", attributes(), attributes() + attributes());
        }
      };
    }

    private String end(int depth) {
      return depth < 2 && random.nextInt(4) == 0
          ? pick("", "subgraph ", "subgraph s ", "subgraph \"s\" ", "subgraph t ")
              + block(depth + 1)
          : node() + pick("", "", "", ", " + node());
    }

    private String node() {
      return pick("a", "\"a\"", "b", "cd", "\"c\" + \"d\"", "<<b>e</b>>", "7", "\"f g\"", "é")
          + pick("", "", ":p", ":\"p 1\":sw");
    }

    private String attributes() {
      String loss = "loss=0." + random.nextInt(1, 10);
      String queue = "queue=\"" + random.nextInt(1, 10) + "\"";
      return " ["
          + pick(loss, queue, loss + pick(",", ";", " ") + queue, "label=<x<br/>]>", "")
          + "]";
    }
  }
}
