package opal.net.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.text.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Topologies as other tools and people write them, and files that only look like topologies. */
class DialectsTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private TopologyFile read(String text) throws IOException {
    return TopologyReader.load(Files.writeString(folder.resolve("input"), text), notices::add);
  }

  private static String sample(String name) throws IOException {
    try (var in = DialectsTest.class.getResourceAsStream("/topologies/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static List<Link> links(TopologyFile file) {
    return file.topology(file.differsByDirection()).links();
  }

  private static String describe(TopologyFile file) {
    return links(file).stream()
        .map(link ->
            link
                + (link.states(Attribute.LOSS)
                    ? " " + Numbers.exact(link.get(Attribute.LOSS))
                    : ""))
        .collect(Collectors.joining(", "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          count-line-as-link.txt|4|0-1, 1-2, 2-3|numbers of nodes and links
          dot-empty-name.dot|3|a-b 0.1, b-c 0.2|
          dot-strict.dot|2|a-b 0.3|
          dot-subgraph-again.dot|5|hub-a, hub-b, hub-c, hub-d|
          edgelist-comma-dict.txt|4|a-r1 0.1, r1-r2 0.05, r2-c 0.2|
          gml-entity.gml|2|München-Köln|
          header-as-link.csv|4|a-r1, r1-r2, r2-c|read as a header
          loss-attribute-dropped.gml|2|a-b 0.3|
          meshviewer-unreported.json|2|aa01-aa02 0.1|one way only
          nan-for-missing.graphml|3|a-r1 0.1, r1-c|
          netjson-aliases.json|2|192.0.2.1-192.0.2.2 0.1835034191|more than once
          netjson-collection.json|3|192.0.2.1-192.0.2.2 0, 192.0.2.2-192.0.2.3 0.2|lossless
          netjson-scaled-etx.json|3|192.0.2.1-192.0.2.2 0, 192.0.2.2-192.0.2.3 0.2|1024
          nodelink-by-position.json|3|a-r1 0.1, r1-c 0.2|positions
          rocketfuel-radius.cch|3|1-2, 2-3|
          shadow-latency.gml|2|0-1 0.01|seconds
          undirected-parallel.gml|3|a-b 0.2, b-c 0.2|more than once
          yed-label.graphml|3|office-core, core-lab|
          """)
  void samples(String name, int nodes, String links, String notice) throws IOException {
    TopologyFile file = read(sample(name));
    assertThat(file.nodes()).isEqualTo(nodes);
    assertThat(describe(file)).isEqualTo(links);
    if (notice == null) {
      assertThat(notices).isEmpty();
    } else {
      assertThat(notices).anyMatch(text -> text.contains(notice));
    }
  }

  /** A tilde stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          3~2~a b~b c => a-b, b-c
          3 2~a b~b c => a-b, b-c
          4 3~0 1 5~1 2 3~2 3 1 => 0-1, 1-2, 2-3
          %%MatrixMarket matrix coordinate~3 3 2~2 1~3 2 => 2-1, 3-2
          1 2~2 3~3 1 => 1-2, 2-3, 3-1
          9 2~1 2~2 3 => 9-2, 1-2, 2-3
          1 -> 2~2 -- 3 => 1-2, 2-3
          u v~1 2~2 3 => 1-2, 2-3
          Router B,Router A~a,b => a-b
          {"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"0","target":1.0}]} => a-b
          parent;child~a;b~b;c => a-b, b-c
          Site A,Site Z,Loss (%)~a,b,3 => a-b 0.03
          Router A,Router B~Router B,Router C => Router A-Router B, Router B-Router C
          host1 host2~host3 host4 => host1-host2, host3-host4
          Rio de Janeiro,St. Louis~Frankfurt am Main,Washington D.C. => Rio de Janeiro-St. Louis, Frankfurt am Main-Washington D.C.
          10.0.0.1 10.0.0.2 1.5 => 10.0.0.1-10.0.0.2
          00:11:22:33:44:55 2001:db8:: => 00:11:22:33:44:55-2001:db8::
          1.0 2.0~2.0 3.0 => 1.0-2.0, 2.0-3.0
          a b 100 5~b c 1000 2 => a-b, b-c
          a;b;{'w': 1, 'loss': np.float64(0.1)}~b;c;{'loss': nan} => a-b 0.1, b-c
          a,b,"{'w': 1, 'loss': 0.1}" => a-b 0.1
          a b {"loss_pct": 2} => a-b 0.02
          source,target,loss~a,b,NA~b,c,0.1 => a-b, b-c 0.1
          source,target,Loss rate~a,b,0.1 => a-b 0.1
          source,target,loss_rate,loss~a,b,7,0.1 => a-b 0.1
          source,target,delivery_ratio~a,b,0.9 => a-b 0.1
          graph { a -- b [loss=0.1]; b -- a [loss=0.3] } => a-b 0.2
          digraph { a -> b [loss=0.1]; b -> a [loss=0.3] } => a-b 0.1, b-a 0.3
          strict graph { a -- b [loss=0.1]; edge [loss=0.5]; b -- a } => a-b 0.1
          graph { subgraph s { edge [loss=0.1] } subgraph s { a -- b } b -- c } => a-b 0.1, b-c
          graph [ directed 1 edge [ source 1 target 2 loss 0.1 ] edge [ source 2 target 1 loss 0.3 ] ] => 1-2 0.1, 2-1 0.3
          graph [ edge [ source "&yuml;&Omega;&amp;lt;" target "&#x1F4E1;&what;" loss NAN ] ] => ÿΩ&lt;-📡&what;
          <graphml><graph edgedefault='undirected'><edge source='a' target='b'><data key='loss'>0.1</data></edge><edge source='b' target='a'><data key='loss'>0.3</data></edge></graph></graphml> => a-b 0.2
          {"directed":false,"links":[{"source":1,"target":2,"loss":0.1},{"source":2,"target":1,"loss":0.3}]} => 1-2 0.2
          {"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]} => b-a
          {"nodes":[{"id":1},{"id":0}],"links":[{"source":0,"target":1}]} => 0-1
          {"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":{"id":"a"},"target":{"id":"b"}}]} => a-b
          {"links":[{"source":1,"target":2,"source_tq":0,"target_tq":0.8}]} => 2-1 0.2
          {"links":[{"source":1,"target":2,"source_tq":0,"target_tq":0}]} => 1-2 1
          {"type":"NetworkGraph","metric":"ETX","links":[{"source":1,"target":2,"cost":4096}]} => 1-2 1
          {"type":"NetworkGraph","metric":"ETX","links":[{"source":1,"target":2,"cost":4096},{"source":2,"target":3,"cost":1024},{"source":3,"target":4,"cost":4194304}]} => 1-2 0.5, 2-3 0, 3-4 1
          """)
  void dialects(String text, String links) throws IOException {
    assertThat(describe(read(text.replace('~', '\n')))).isEqualTo(links);
  }

  @ParameterizedTest
  @CsvSource({
    "'latency \"1\" packet_loss 0', 1e9",
    "'latency \"20 milliseconds\"', 2e7",
    "latency 3, 3e6",
    "delay_us 5, 5e3"
  })
  void aDelayHasItsFormatsUnit(String attributes, double nanoseconds) throws IOException {
    assertThat(links(read("graph [ edge [ source 1 target 2 " + attributes + " ] ]")))
        .map(link -> link.get(Attribute.DELAY))
        .containsExactly(nanoseconds);
  }

  @Test
  void shadowsLatencyIsInSeconds() throws IOException {
    assertThat(links(read(sample("shadow-latency.gml"))).get(0).get(Attribute.DELAY))
        .isEqualTo(1e9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "graph [ edge [ source 1 target 2 drops 3 color 1 ] ]",
        "graph { 1 -- 2 [drops=3, color=red] }",
        "<graphml><key id='k' for='edge' attr.name='drops'/><edge source='1'"
            + " target='2'/></graphml>",
        "{\"links\":[{\"source\":1,\"target\":2,\"drops\":3,\"color\":1}]}",
        "1 2 {'drops': 3, 'color': 1}"
      })
  void anUnreadAttributeThatSoundsLikeLossGetsANotice(String text) throws IOException {
    assertThat(describe(read(text))).isEqualTo("1-2");
    assertThat(notices).singleElement().asString().contains("'drops' is not read");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          1. gateway 0.0% 10~2. core 10.0% 10 => a log
          192.0.2.1 : 0.51 0.48~192.0.2.2 : 1.2 1.3 => a log
          h 0 192.0.2.1~p 0 512 33000~x 1 33001 => a log
          12:00:01 23~12:00:02 25 => a log
          2024-05-01T12:00:01,gateway,23.1 => a log
          1700000000 gateway 12~1700000001 gateway 13 => a log
          1 23.4~2 25.1~3 22.9 => a log
          1 192.0.2.1~2 192.0.2.9~3 * => a log
          gateway up~core down => a log
          name: mesh~seed: 1 => a log
          From gateway icmp_seq=1 Destination Host Unreachable => expected a header
          a>r>b,1000,720~a>r>c,1000,630 => counts
          node,address~a,192.0.2.1 => a table of something else
          0 1 0 1~1 0 1 0~0 1 0 1~1 0 1 0 => an adjacency matrix
          Dear all, the link is slow again~Thanks, see you on Monday. => prose
          """)
  void otherFilesAreNotTakenForEdgeLists(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void mtrsRowsWithoutTheirHeaderAreALog() {
    assertThatThrownBy(() -> read(sample("taken-for-edge-list.txt")))
        .hasMessageContaining("input:1: this looks like a log");
  }
}
