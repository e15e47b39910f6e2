package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.net.route.Route;
import opal.scenario.Workspace.Outcome;
import opal.text.Numbers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** The report's figures and tables. */
@Tag("browser")
class ReportTest extends WithBrowser {
  /** One coordinate of a series, as the chart library holds it. */
  private static double[] plotted(String chart, String series, int coordinate) {
    return ((List<?>)
            browser.executeScript(
                "return echarts.getInstanceByDom(document.getElementById('chart-' +"
                    + " arguments[0])).getOption().series.find(each => each.name ==="
                    + " arguments[1]).data.map(point => point[arguments[2]]);",
                chart,
                series,
                coordinate))
        .stream().mapToDouble(Workspace::number).toArray();
  }

  private static double[] column(Outcome outcome, String table, String scheduler, String column) {
    return outcome.table(table).stream()
        .filter(row -> row.getOrDefault("scheduler", "").equals(scheduler))
        .mapToDouble(row -> number(row, column))
        .toArray();
  }

  @Test
  void aRunPlotsTheValuesOfItsTables() throws IOException {
    Outcome run =
        work.opal("run", "mesh-candidates", "replications=4", "agent.budget=20000", "trace=none");
    open(run, "run");
    assertThat(text("h1")).startsWith("greedy has the lowest error");
    for (String metric : List.of("mse", "actual_distance", "estimated_distance")) {
      assertThat(plotted(metric, "greedy", 1))
          .containsExactly(column(run, "convergence.csv", "greedy", metric));
    }
    double[] regret = plotted("regret", "greedy", 1);
    assertThat(regret[regret.length - 1])
        .isCloseTo(run.mean("greedy", "regret"), withinPercentage(1e-6));
    double[] bound = plotted("mse", "Cramér–Rao bound", 1);
    assertThat(bound[bound.length - 1])
        .isCloseTo(run.mean("greedy", "optimum") / 20_000, withinPercentage(1e-6));
    browser.findElement(By.cssSelector("#against option:last-child")).click();
    assertThat(plotted("mse", "uniform", 0))
        .containsExactly(column(run, "convergence.csv", "uniform", "time_s"));
    double[] highs = column(run, "estimates.csv", "greedy", "high");
    browser.findElement(By.cssSelector("#links th:nth-child(4) button")).click();
    assertThat(text("#links tbody td:nth-child(4)"))
        .isEqualTo(
            String.format(Locale.ROOT, "%.2f%%", 100 * Arrays.stream(highs).max().orElseThrow()));
  }

  @Test
  void aSweepHasItsPlotsAndAViewOfEachPoint() throws IOException {
    Outcome run = work.opal("run", Workspace.EXAMPLES.resolve("sweep.yaml"), "replications=4");
    open(run, "sweep");
    double[] ends =
        run.table("convergence.csv").stream()
            .filter(row ->
                row.values().containsAll(List.of("2%", "greedy"))
                    && row.get("probes").equals(row.get("agent.budget")))
            .mapToDouble(row -> number(row, "mse"))
            .toArray();
    assertThat(plotted("sweep-1-mse", "greedy", 1)).containsExactly(ends);
    browser.findElement(By.cssSelector("#point option:last-child")).click();
    assertThat(plotted("mse", "greedy", 0)).endsWith(32_000);
  }

  @Test
  void aPlanShowsItsShares() throws IOException {
    Outcome plan = work.opal("plan", work.scenario("er20", "candidates"));
    open(plan, "plan");
    assertThat(plotted("allocation", "optimum", 0)[0])
        .isEqualTo(Arrays.stream(column(plan, "allocation.csv", "", "share")).max().orElseThrow());
    List<String> routes =
        plan.table("allocation.csv").stream()
            .sorted(Comparator.comparingDouble(row -> -number(row, "share")))
            .limit(15)
            .map(row -> row.get("route"))
            .toList();
    assertThat(texts("#chart-allocation text")).containsSubsequence(routes);
  }

  @Test
  void aReplayShowsItsWindows() throws IOException {
    Outcome replay =
        work.opal(
            "replay",
            work.opal("run", Workspace.EXAMPLES.resolve("failing-link.yaml"), "replications=1")
                .results()
                .resolve("traces/uniform-0-0.csv.gz"),
            "--window",
            "2s");
    open(replay, "replay");
    assertThat(plotted("windows", "n0 - n3", 1))
        .containsExactly(
            replay.table("windows.csv").stream()
                .filter(row -> row.get("target").equals("n3"))
                .mapToDouble(row -> number(row, "loss"))
                .toArray());
  }

  @Test
  void namesStayTextOnThePageAndInASavedFigure() throws Exception {
    String name = "</script><b id=x>&amp; {a|b} $1 {{data}}";
    open(
        work.opal(
            "replay",
            work.write(
                "c.csv",
                "route,sent,received\n"
                    + new Route(List.of(name, "b"))
                    + ",100,50\nb>c>d,100,90\n")),
        "names");
    assertThat(List.of(text("h1"), text("#links tbody td"))).allMatch(text -> text.contains(name));
    assertThat(browser.findElements(By.id("x"))).isEmpty();
    Object saved =
        browser.executeAsyncScript(
            """
            const done = arguments[0];
            const make = URL.createObjectURL;
            URL.createObjectURL = blob => { blob.text().then(done); return make(blob); };
            HTMLAnchorElement.prototype.click = () => {};
            document.querySelector('figure:has(#map) figcaption button').click();\
            """);
    var svg =
        javax.xml.parsers.DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(saved.toString().getBytes(UTF_8)))
            .getDocumentElement();
    assertThat(svg.getNamespaceURI()).endsWith("/svg");
    assertThat(svg.getTextContent()).contains(name);
  }

  @Test
  void aCurveBelowTheBoundIsExplainedAndOneAboveItIsNot() throws IOException {
    String star =
        work.write(
            "s.yaml",
            "network: {generate: {star: {links: 8}}, loss: 0.01%}\nagent: {budget: 200}\n");
    open(work.opal("run", star), "below");
    assertThat(plotted("mse", "greedy", 1)[0]).isLessThan(plotted("mse", "Cramér–Rao bound", 1)[0]);
    assertThat(text("figure:has(#chart-mse)")).contains("A curve can lie below it", "biases");
    // Bursts make outcomes say less than the bound assumes.
    String bursty =
        work.write(
            "b.yaml",
            "network: {links: [{source: a, target: b}], loss: 30%, burst: 20}\n"
                + "agent: {budget: 200}\n");
    open(work.opal("run", bursty, "replications=30"), "above");
    assertThat(text("figure:has(#chart-mse)"))
        .contains("The dashed line")
        .doesNotContain("below it");
  }

  @Test
  void aUsersMetricHasAPlotAndAComparison() throws IOException {
    Outcome run =
        work.opal(
            "run",
            Workspace.EXAMPLES.resolve("star.yaml"),
            "--plugin",
            Workspace.EXAMPLES.resolve("plugins/WorstError.java"),
            "metrics=worst-error",
            "replications=3");
    open(run, "metric");
    assertThat(plotted("metric-worst_error", "greedy", 1))
        .containsExactly(column(run, "convergence.csv", "greedy", "worst_error"));
    assertThat(text("#metrics"))
        .contains(
            "minus uniform",
            Numbers.brief(run.mean("greedy", "worst_error") - run.mean("uniform", "worst_error")));
  }

  @Test
  void variantsShareOnePlot() throws IOException {
    Outcome run = work.opal("run", "methods", "replications=3");
    open(run, "variants");
    assertThat(plotted("variants", "the paper", 1))
        .containsExactly(column(run, "convergence.csv", "opal", "mse"));
    assertThat(plotted("variants", "ours", 1))
        .containsExactly(column(run, "convergence.csv", "greedy", "mse"));
  }

  @Test
  void aLoneProbeHasNoEmptyPlotsOfItsAllocation() throws IOException {
    open(
        work.opal("run", "multicast-tree", "network.generate.tree.receivers=9", "agent.budget=500"),
        "multicast");
    assertThat(each(".chart", "e.id")).containsExactly("chart-mse");
  }

  @Test
  void aPhoneShowsWholeNamesAndLegendsClearOfTheAxes() throws IOException {
    String schedulers =
        IntStream.range(0, 7)
            .mapToObj(i -> "{uniform: {label: round-robin-" + i + "}}")
            .collect(Collectors.joining(", ", "schedulers=[", "]"));
    Outcome run =
        work.opal(
            "run",
            Workspace.EXAMPLES.resolve("star.yaml"),
            schedulers,
            "replications=2",
            "agent.budget=500");
    open(run, "phone", NARROW);
    assertFitsAPhone();
    open(run, "phone", WIDE);
    resize(NARROW);
    assertFitsAPhone();
    assertThat(text("#comparison")).doesNotContain("regret");
    browser.findElement(By.cssSelector("button.columns")).click();
    assertThat(texts("#comparison.all th")).contains("regret");
  }

  private static void assertFitsAPhone() {
    assertThat(number(each("html", "e.scrollWidth").get(0))).isLessThanOrEqualTo(NARROW);
    assertThat(boxes("svg")).allMatch(box -> box.getWidth() < NARROW);
    assertThat(boxes("#links .name")).isNotEmpty().allMatch(box -> box.getHeight() < 25);
    assertThat(boxes("#comparison td:first-child")).allMatch(box -> box.getWidth() > 50);
    assertApart("#chart-mse text");
    assertApart("#map text");
  }
}
