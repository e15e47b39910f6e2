package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Opens reports in headless Chromium. Screenshots are left in {@code target/screenshots}. */
@Tag("browser")
class ReportTest extends WithWorkspace {
  private static ChromeDriver browser;

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
  }

  @BeforeAll
  static void startBrowser() {
    var options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1300,2600");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void stopBrowser() {
    browser.quit();
  }

  private void open(Outcome outcome, String name) throws IOException {
    browser.manage().logs().get("performance");
    browser.get(outcome.succeeded().results().resolve("report.html").toUri().toString());
    browser.executeAsyncScript(
        "const done = arguments[0]; (function wait() {"
            + " echarts.getInstanceByDom(document.getElementById('chart-map')).getOption()?.series?.length"
            + " ? done() : setTimeout(wait, 20); })();");
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  @AfterEach
  void theConsoleIsQuietAndNothingWasFetched() {
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    assertThat(browser.manage().logs().get("performance").getAll())
        .map(LogEntry::getMessage)
        .filteredOn(message -> message.contains("\"Network.requestWillBeSent\""))
        .isNotEmpty()
        .allMatch(
            message ->
                message.matches(".*\"url\":\"(file:[^\"]*report.html|data:[^\"]*)\".*")
                    && !message.contains("\"url\":\"http"));
  }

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

  private static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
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
            .filter(
                row ->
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
    assertThat(plotted("allocation", "optimum", 1)[0])
        .isEqualTo(Arrays.stream(column(plan, "allocation.csv", "", "share")).max().orElseThrow());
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
            document.querySelector('.map button').click();\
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
  void fiveThousandLinksAreAllOnTheMapAndFewInTheTable() throws IOException {
    var random = new SplittableRandom(1);
    String counts =
        Generators.barabasiAlbert(5001, 1, random).links().stream()
            .map(
                link ->
                    link.source()
                        + ">"
                        + link.target()
                        + ",1000,"
                        + (random.nextInt(50) == 0 ? 800 : 1000 - random.nextInt(20))
                        + "\n")
            .collect(Collectors.joining("", "route,sent,received\n", ""));
    open(work.opal("replay", work.write("c.csv", counts)), "large");
    assertThat(
            browser.executeScript(
                "return"
                    + " echarts.getInstanceByDom(document.getElementById('chart-map')).getOption().series[0].links.length"))
        .isEqualTo(5000L);
    assertThat(browser.findElements(By.cssSelector("#links tbody tr"))).hasSize(20);
  }
}
