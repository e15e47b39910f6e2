package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Rectangle2D;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Opens reports in headless Chromium. Screenshots are left in {@code target/screenshots}. */
abstract class WithBrowser extends WithWorkspace {
  static final int WIDE = 1280;
  static final int NARROW = 390;

  static ChromeDriver browser;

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

  /** Opens a command's report on a wide screen. */
  static void open(Outcome outcome, String name) throws IOException {
    open(outcome, name, WIDE);
  }

  static void open(Outcome outcome, String name, int width) throws IOException {
    resize(width);
    browser.manage().logs().get("performance");
    browser.get(outcome.succeeded().results().resolve("report.html").toUri().toString());
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + "-" + width + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  /** Sets the width of the screen, and waits for the frames in which the page redraws itself. */
  static void resize(int width) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 2000, "deviceScaleFactor", 1, "mobile", false));
    browser.executeAsyncScript(
        "const done = arguments[0]; (function wait(frames) { frames ? requestAnimationFrame(() =>"
            + " wait(frames - 1)) : done(); })(4);");
  }

  static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  /** A JavaScript expression's value, as text, for each element {@code e} that a selector finds. */
  static List<String> each(String selector, String expression) {
    return ((List<?>)
            browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e => String("
                    + expression
                    + "));",
                selector))
        .stream().map(String::valueOf).toList();
  }

  static List<String> texts(String selector) {
    return each(selector, "e.textContent");
  }

  /** Where the elements that a selector finds lie on the screen. */
  static List<Rectangle2D> boxes(String selector) {
    return each(
            selector, "['x', 'y', 'width', 'height'].map(key => e.getBoundingClientRect()[key])")
        .stream()
        .map(box -> Stream.of(box.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .<Rectangle2D>map(box -> new Rectangle2D.Double(box[0], box[1], box[2], box[3]))
        .toList();
  }

  /** Asserts that there are such elements, and that no two overlap by more than a pixel. */
  static void assertApart(String selector) {
    List<Rectangle2D> boxes = boxes(selector);
    List<String> texts = texts(selector);
    assertThat(boxes).isNotEmpty();
    for (int i = 0; i < boxes.size(); i++) {
      for (int j = 0; j < i; j++) {
        Rectangle2D shared = boxes.get(i).createIntersection(boxes.get(j));
        assertThat(Math.min(shared.getWidth(), shared.getHeight()))
            .as("%s and %s", texts.get(i), texts.get(j))
            .isLessThanOrEqualTo(1);
      }
    }
  }

  @AfterEach
  void theConsoleIsQuietAndNothingWasFetched() {
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    assertThat(browser.manage().logs().get("performance").getAll())
        .map(LogEntry::getMessage)
        .filteredOn(message -> message.contains("\"Network.requestWillBeSent\""))
        .isNotEmpty()
        .allMatch(message ->
            message.matches(".*\"url\":\"(file:[^\"]*report.html|data:[^\"]*)\".*")
                && !message.contains("\"url\":\"http"));
  }
}
