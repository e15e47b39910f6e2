package opal.net.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import opal.text.Damage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
  /** The same network, Köln–b with 0.1% loss and b–c, in each format that can hold a loss. */
  static final List<String> SAME =
      List.of(
          "source,target,loss\nKöln,b,1e-3\nb,c,\n",
          "# a comment\nKöln;b;0,1%\nb;c\n",
          "Köln b {'weight': 2, 'loss': 0.001}\nb c {}\n",
          "Creator \"x\"\n"
              + "graph [ directed 0 # note\n"
              + " node [ id 1 label \"K&#246;ln\" graphics [ x 1.0 ] ] node [ id 2 label \"b\" ]"
              + " node [ id 3 label \"c\" ]\n"
              + " edge [ source 1 target 2 packet_loss 1e-3 latency \"10 ms\" id \"e1\" ] edge ["
              + " source 2 target 3 ] ]",
          "<?xml version='1.0'?><!DOCTYPE graphml SYSTEM 'none.dtd'><graphml xmlns='g'><key id='d0'"
              + " for='edge' attr.name='loss'/><key id='d1' for='node' attr.name='label'/><graph>\n"
              + "<node id='1'><data key='d1'>Köln</data></node><edge source='1' target='b'><data"
              + " key='d0'>0.001</data></edge><edge source='b' target='c'/></graph></graphml>",
          "/* top */ strict graph \"g\" {\n"
              + " graph [rankdir=LR]; node [shape=box]\n"
              + " subgraph s { edge [loss=1e-3]; \"Kö\" + \"ln\":p:n -- b [label=<<b>x</b>>] }\n"
              + " size = 3; b -- {c} // end\n"
              + "}",
          "{\"nodes\": [{\"id\": \"Köln\", \"pos\": [1, NaN]}], \"edges\": [{\"source\": \"Köln\","
              + " \"target\": \"b\", \"delivery\": 0.999}, {\"source\": \"b\", \"target\":"
              + " \"c\"}]}",
          "{\"links\": [{\"source\": \"Köln\", \"target\": \"b\", \"source_tq\": 0.999,"
              + " \"target_tq\": 0.999}, {\"source\": \"b\", \"target\": \"c\"}]}");

  private static final String INET = "3 2\n0\t10\t20\n1\t5\t5\n2\t7\t1\n0\t1\t15\n1\t2\t4\n";
  private static final String ROCKETFUEL =
      "1 @Here,+XX + bb\t(2) &1 -> <2> {-9}  =one.example r0\n"
          + "2 @There \t(2) -> <1> <3>  =two.example! r0\n"
          + "7 @Far (1) -> <1> =far r1\n"
          + "-9 =out.example r1\n";
  private static final String ROOFNET =
      "606062400,1,0,10,20,0.9,1,1\n"
          + "606062400,1,0,20,10,0.7,1,1\n"
          + "606062400,1,0,10,30,0.9,1,1\n"
          + "606062400,1,0,30,10,0.4,1,1\n"
          + "606062403,1,0,20,30,0.6,1,1\n"
          + "606062403,1,0,30,20,0.6,1,1\n";

  private final List<String> notices = new ArrayList<>();

  private TopologyFile read(byte[] bytes, RoofnetChoice choice) throws IOException {
    Path file = Files.write(Files.createTempFile("topology", ""), bytes);
    try {
      return TopologyReader.load(file, choice, notices::add);
    } finally {
      Files.delete(file);
    }
  }

  private TopologyFile read(String text) throws IOException {
    return read(text.getBytes(UTF_8), RoofnetChoice.USUAL);
  }

  private static List<String> links(TopologyFile listing) {
    return listing.topology(listing.differsByDirection()).links().stream()
        .map(link -> link + (link.states(Attribute.LOSS) ? " " + link.get(Attribute.LOSS) : ""))
        .toList();
  }

  static List<String> same() {
    return SAME;
  }

  @ParameterizedTest
  @MethodSource("same")
  void everyFormatGivesTheSameNetwork(String text) throws IOException {
    assertThat(links(read(text))).containsExactly("Köln-b 0.001", "b-c");
    assertThat(
            links(
                read(
                    text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
                    RoofnetChoice.USUAL)))
        .containsExactly("Köln-b 0.001", "b-c");
  }

  @Test
  void ns3sFormats() throws IOException {
    assertThat(links(read(INET))).containsExactly("0-1", "1-2");
    assertThat(links(read("3 2\n2 1\n"))).containsExactly("3-2", "2-1");
    assertThat(links(read(ROCKETFUEL))).containsExactly("1-2", "2-3", "7-1");
    assertThat(links(read("Some+Town,+XX1 Other,+XX2 2.5\nOther,+XX2 Some+Town,+XX1 2.5\n")))
        .containsExactly("Some+Town,+XX1-Other,+XX2");
    assertThat(notices).anyMatch(notice -> notice.contains("number after each pair is not read"));
    assertThatThrownBy(() -> read(INET.substring(0, INET.length() - 6)))
        .hasMessageContaining("ends before the 2 links");
  }

  @Test
  void roofnetTakesPairsThatPassTheThresholdBothWaysAtOneBitrate() throws IOException {
    assertThat(links(read(ROOFNET))).containsExactly("10-20 0.2");
    assertThat(read(ROOFNET).links()).isEqualTo(3);
    assertThat(links(read(ROOFNET.getBytes(UTF_8), new RoofnetChoice(1e6, 0.3))))
        .containsExactly("10-20 0.2", "10-30 0.35");
    assertThat(links(read(ROOFNET.getBytes(UTF_8), new RoofnetChoice(11e6, 0.5))))
        .containsExactly("20-30 0.4");
  }

  @Test
  void etxIsBothDirectionsTogetherAndQualityIsOne() throws IOException {
    assertThat(
            links(
                read(
                    "{\"type\":\"NetworkGraph\",\"metric\":\"ETX\",\"links\":[{\"source\":8,\"target\":\"b\",\"cost\":4},{\"source\":\"8\",\"target\":\"c\",\"cost\":4096}]}")))
        .containsExactly("8-b 0.5", "8-c 1.0");
    assertThat(
            links(
                read(
                    "{\"links\":[{\"source\":1,\"target\":2,\"source_tq\":0.9,\"target_tq\":1}]}")))
        .containsExactly("1-2 0.1", "2-1 0.0");
  }

  @Test
  void everyLibertyHasItsNotice() throws IOException {
    TopologyFile listing =
        read(
            "graph [ node [ id 0 label \"X\" ] node [ id 1 label \"X\" ] node [ id 9 ] edge ["
                + " source 0 target 1 loss 0 ] edge [ source 1 target 0 loss 0 ] edge [ source 1"
                + " target 1 ] edge [ source 2 target 3 loss 1 delay 5 ] ]");
    assertThat(List.of(listing.nodes(), listing.links(), listing.components()))
        .containsExactly(5, 2, 3);
    assertThat(links(listing)).containsExactly("X#0-X#1 0.0", "2-3 1.0");
    assertThat(String.join("\n", notices))
        .contains(
            "label that another has",
            "listed more than once",
            "self-loop",
            "without a link",
            "2 separate parts",
            "exactly 0",
            "exactly 1",
            "delay is not read");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sourse,target,loss/a,b,0.1/b,c,0.1|a header must name",
        "graph [/ edge [ source 1 target 2 loss 3 ] ]|:2: loss of 1-2",
        "graph {/ a -- }|:2: expected a name",
        "{/\"links\": [}|:2: not valid JSON",
        "<graphml>/<node></graphml>|:2:",
        "What a fine day it is|expected a header"
      })
  void faultsNameTheirLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void noEntityIsLoadedOrExpanded(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other"), "loaded");
    for (String entity : List.of("SYSTEM '" + other.toUri() + "'", "'inside'")) {
      assertThatThrownBy(() ->
              read(
                  "<!DOCTYPE graphml [<!ENTITY e "
                      + entity
                      + ">]><graphml><node id='a'><data"
                      + " key='label'>&e;</data></node></graphml>"))
          .hasMessageContaining("not valid XML");
    }
  }

  @Test
  void nestingAndExpansionAreLimited() throws IOException {
    for (String text :
        List.of(
            "graph [ " + "a [ ".repeat(9999),
            "graph " + "{".repeat(9999),
            "{\"links\":" + "[".repeat(9999),
            "<graphml>" + "<a>".repeat(9999))) {
      assertThatThrownBy(() -> read(text))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("nesting");
    }
    var bomb = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bomb)) {
      out.write(("a b\n" + "\n".repeat(20 << 20)).getBytes(UTF_8));
    }
    assertThatThrownBy(() -> read(bomb.toByteArray(), RoofnetChoice.USUAL))
        .hasMessageContaining("times its size");
  }

  @Property(tries = 50, seed = "1")
  void aWrittenNetworkIsReadBack(@ForAll long seed) throws IOException {
    var random = new SplittableRandom(seed);
    Topology topology =
        Generators.erdosRenyi(8, 12, random)
            .map(link -> link.with(Attribute.LOSS, StrictMath.pow(10, random.nextDouble(-6, 0))));
    for (List<String> form :
        List.of(
            List.of("source,target,loss\n", "%s,%s,%s", "\n", ""),
            List.of("", "%s\t%s\t{'loss': %s}", "\n", ""),
            List.of("graph [\n", "edge [ source \"%s\" target \"%s\" loss %s ]", "\n", "]"),
            List.of("graph {", "%s--%s[loss=%s]", ";", "}"),
            List.of(
                "<graphml>",
                "<edge source='%s' target='%s'><data key='loss'>%s</data></edge>",
                "",
                "</graphml>"),
            List.of(
                "{\"links\":[", "{\"source\":\"%s\",\"target\":\"%s\",\"loss\":%s}", ",", "]}"))) {
      String text =
          topology.links().stream()
              .map(link ->
                  form.get(1).formatted(link.source(), link.target(), link.get(Attribute.LOSS)))
              .collect(Collectors.joining(form.get(2), form.get(0), form.get(3)));
      assertThat(links(read(text)))
          .isEqualTo(links(TopologyFile.of("", topology.links(), notices::add)));
    }
  }

  @Property(tries = 4000, seed = "1")
  @net.jqwik.api.Tag("slow")
  void aDamagedFileGivesANetworkOrAClearError(@ForAll long seed) throws IOException {
    var random = new SplittableRandom(seed);
    List<String> samples =
        Stream.concat(SAME.stream(), Stream.of(INET, ROCKETFUEL, ROOFNET)).toList();
    try {
      assertThat(
              links(
                  read(
                      Damage.of(samples.get(random.nextInt(samples.size())), random),
                      RoofnetChoice.USUAL)))
          .isNotEmpty();
    } catch (InputException e) {
      assertThat(e.getMessage()).matches("(?s).*topology\\d+(:\\d+)?: .+");
    }
  }

  @Test
  void slipsOfTypingAreReadOrPointedOut() throws IOException {
    assertThat(
            links(
                read(
                    "// saved by hand\n"
                        + "{\"links\": [{\"source\": \"hub\", \"target\": \"a\"}, {\"source\":"
                        + " \"HUB.\", \"target\": \"b\"},]}")))
        .containsExactly("hub-a", "HUB.-b");
    assertThat(notices).anyMatch(notice -> notice.contains("'hub' and 'HUB.' look alike"));
    assertThat(links(read("graph\u00a0[ edge [ source\u00a01\u00a0target 2 ] ]")))
        .containsExactly("1-2");
    assertThatThrownBy(
            () -> read("{\"links\": [{\"source\": 1, \"target\": 2, \"loss\": Infinity}]}"))
        .hasMessageContaining("'Infinity' is not");
  }
}
