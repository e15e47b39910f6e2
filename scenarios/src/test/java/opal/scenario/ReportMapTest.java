package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** The report's map, and the suspects above it. */
@Tag("browser")
class ReportMapTest extends WithBrowser {
  private Outcome replay(String counts, String... options) {
    return work.opal(
        "replay",
        Stream.concat(
                Stream.of(work.write("c.csv", "route,sent,received\n" + counts)),
                Stream.of(options))
            .toArray());
  }

  /** Every link probed on its own, 10,000 times. */
  private static String counts(Topology topology, ToIntFunction<Link> lost) {
    return topology.links().stream()
        .map(link ->
            link.source()
                + ">"
                + link.target()
                + ",10000,"
                + (10_000 - lost.applyAsInt(link))
                + "\n")
        .collect(Collectors.joining());
  }

  /** An attribute of the line that is drawn for a link. */
  private static String line(String link, String attribute) {
    List<String> names = each("#map .link", "e.textContent.split('\\n')[0]");
    return each("#map .link .line", "e.getAttribute('" + attribute + "')").get(names.indexOf(link));
  }

  private static void choose(String list, int option) {
    browser.findElements(By.cssSelector(list + " option")).get(option).click();
  }

  @Test
  void aColourMeansTheSameLossInEveryReport() throws IOException {
    open(replay("a>b,10000,9999\nb>c,10000,9900\n"), "healthy");
    List<String> colours = List.of(line("a – b", "stroke"), line("b – c", "stroke"));
    assertThat(colours).containsExactly("rgb(205, 214, 221)", "rgb(240, 160, 48)");
    open(replay("a>b,10000,9999\nb>c,10000,9900\nc>d,10000,1000\n"), "lossy");
    assertThat(List.of(line("a – b", "stroke"), line("b – c", "stroke"))).isEqualTo(colours);
    assertThat(texts("#map .legend text"))
        .containsSubsequence("≤0.01%", "0.1%", "1%", "10%", "100%");
  }

  @Test
  void aLargeNetworkOpensOnItsSuspectsAndIsNeverBlank() throws IOException {
    Topology network = Generators.barabasiAlbert(5001, 1, new SplittableRandom(1));
    List<Link> bad = List.of(network.links().get(3), network.links().get(4000));
    Outcome replay = replay(counts(network, link -> bad.contains(link) ? 500 : 0));
    for (int width : new int[] {NARROW, WIDE}) {
      open(replay, "large", width);
      assertThat(texts("#map .label"))
          .contains("5.00%")
          .containsAll(
              bad.stream().flatMap(link -> Stream.of(link.source(), link.target())).toList());
      assertThat(boxes("#map .link")).hasSizeBetween(4, 40);
      assertThat(boxes("#map .link.suspect")).hasSize(2);
      assertApart("#map text");
    }
    assertThat(boxes("#links tbody tr")).hasSize(20);
    // Counted in the same task as the choice, before the layout has had any time.
    assertThat(
            browser.executeScript(
                """
                const part = document.getElementById('part');
                part.selectedIndex = 1;
                part.onchange();
                const drawn = [...document.querySelectorAll('#map .line')].map(line => line.getAttribute('d')).join('');
                return [drawn.split('M').length - 1, drawn.includes('NaN'), part.closest('figure').ariaBusy];
                """))
        .isEqualTo(List.of(5000L, false, "true"));
    browser.findElement(By.cssSelector("#links tbody tr:last-child .name")).click();
    assertThat(text("figure:has(#map) p")).startsWith(text("#links tbody tr:last-child .name"));
  }

  @Test
  void aFatTreeIsDrawnInTiersWithEverySwitchNamed() throws IOException {
    for (int k : new int[] {4, 8}) {
      Topology tree = Generators.fatTree(k);
      Outcome replay = replay(counts(tree, link -> link.toString().equals("agg1-edge0") ? 200 : 0));
      for (int width : new int[] {WIDE, NARROW}) {
        open(replay, "fat-tree-" + k, width);
        List<String> names = texts("#map .node");
        List<Rectangle2D> nodes = boxes("#map .node");
        Map<Long, Set<String>> tiers = new TreeMap<>();
        for (int node = 0; node < nodes.size(); node++) {
          tiers
              .computeIfAbsent(
                  Math.round(
                      (width == WIDE ? nodes.get(node).getCenterY() : nodes.get(node).getCenterX())
                          / 5),
                  at -> new HashSet<>())
              .add(names.get(node).replaceAll("\\d", ""));
        }
        assertThat(tiers.values())
            .containsExactly(Set.of("core"), Set.of("agg"), Set.of("edge"), Set.of("host"));
        assertThat(texts("#map .label"))
            .containsAll(
                tree.nodes().stream().filter(node -> k == 4 || !node.startsWith("host")).toList());
        assertApart("#map text");
      }
    }
  }

  @Test
  void aFabricOfTenThousandLinksIsAFewShapes() throws IOException {
    open(
        replay(
            counts(Generators.fatTree(24), link -> link.toString().equals("agg1-edge0") ? 200 : 0)),
        "fat-tree-24");
    assertThat(texts("#map .label")).contains("agg1", "edge0", "2.00%");
    choose("#part", 1);
    assertThat(
            each("#map .line", "e.getAttribute('d').split('M').length - 1").stream()
                .mapToInt(Integer::parseInt)
                .sum())
        .isEqualTo(10_368);
    assertThat(boxes("#map path")).hasSizeLessThan(50);
    assertThat(texts("#map .label")).contains("agg1", "edge0");
  }

  @Test
  void bothDirectionsAndEveryMemberOfABundleCanBeSeen() throws IOException {
    String members =
        "a>b (member 1),1000,1000\n"
            + "a>b (member 2),1000,800\n"
            + "b>a (member 1),1000,1000\n"
            + "b>a (member 2),1000,1000\n";
    open(replay(members, "--directed"), "bundle");
    assertThat(boxes("#map .arrow")).hasSize(4);
    List<Double> middles =
        each("#map .line", "e.getPointAtLength(e.getTotalLength() / 2).y").stream()
            .map(Double::valueOf)
            .sorted()
            .toList();
    for (int i = 1; i < middles.size(); i++) {
      assertThat(middles.get(i) - middles.get(i - 1)).isGreaterThan(8);
    }
    assertThat(texts("#map .link.suspect"))
        .singleElement()
        .asString()
        .startsWith("a → b (member 2)");
  }

  @Test
  void theSuspectsComeFirstWithTheProbeThatTellsThemApart() throws IOException {
    Outcome replay =
        replay(
            "a>r>b,20000,19000\n" + counts(Generators.star(12), link -> 0) + "b>n0,10000,10000\n");
    open(replay, "group");
    assertThat(text("#suspects"))
        .contains("At least one of 2 links", "a – r", "r – b", "To tell them apart, probe a>r.");
    Map<String, String> first =
        replay.table("faults.csv").stream()
            .filter(row -> row.get("target").equals("r"))
            .findFirst()
            .orElseThrow();
    assertThat(text("#suspects"))
        .contains("a – r " + Math.round(100 * number(first, "probability")) + "%");
    assertThat(boxes("#suspects").get(0).getMaxY()).isLessThan(boxes("#map").get(0).getY());
    assertThat(boxes("#map .link.suspect")).hasSize(2);
  }

  @Test
  void aRunThatSeeksFaultsMarksAWholeSwitchAboveItsFigures() throws IOException {
    String override =
        IntStream.of(0, 2, 4, 6)
            .mapToObj(agg -> "{link: core1>agg" + agg + ", loss: 3%}")
            .collect(Collectors.joining(", ", "network.override=[", "]"));
    open(
        work.opal(
            "run",
            "gray-failure",
            "network.generate.fat-tree.k=4",
            "network.faults=",
            override,
            "instances=1",
            "agent.budget=30000"),
        "switch");
    assertThat(text("h1")).contains("switch core1");
    assertThat(text(".answer")).contains("scheduler");
    assertThat(text("#suspects tbody")).startsWith("The switch core1 on 4 links");
    assertThat(
            boxes("#map .faulty")
                .get(0)
                .contains(boxes("#map .node").get(texts("#map .node").indexOf("core1"))))
        .isTrue();
    assertThat(boxes("#map").get(0).getMaxY()).isLessThan(boxes(".chart").get(0).getY());
  }
}
