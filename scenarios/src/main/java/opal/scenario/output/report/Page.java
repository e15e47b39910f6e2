package opal.scenario.output.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import opal.scenario.output.table.Table;
import opal.scenario.output.text.TextTable;
import opal.text.JsonObject;

/** The report: a template with the answer, the data and every script in it. */
final class Page {
  private static final String LIBRARIES = "/META-INF/resources/webjars/";
  private static final List<String> SCRIPTS =
      List.of(
          LIBRARIES + "echarts/5.3.1/dist/echarts.min.js",
          LIBRARIES + "d3/7.9.2/dist/d3.min.js",
          "basics.js",
          "charts.js",
          "layout.js",
          "colours.js",
          "drawing.js",
          "map.js",
          "table.js",
          "faults.js",
          "page.js");

  /** An answer of more characters is set in smaller type. */
  private static final int LONG_ANSWER = 170;

  private final String title;
  private final String subtitle;
  private final String answer;
  private final List<JsonObject> tables = new ArrayList<>();
  private final List<JsonObject> views = new ArrayList<>();
  private final JsonObject data =
      new JsonObject()
          .put("warnings", List.of())
          .put("tables", tables)
          .put("overview", List.of())
          .put("views", views)
          .put("choice", List.of("One point of the sweep", "Point"))
          .put("firstView", 0);

  Page(String title, String subtitle, String answer) {
    this.title = title;
    this.subtitle = subtitle;
    this.answer = answer;
  }

  Page warnings(List<String> warnings) {
    data.put("warnings", warnings);
    return this;
  }

  /** Adds a table above every view. */
  Page table(String id, Table<?> table, List<String> hints) {
    tables.add(render(id, table, hints));
    return this;
  }

  /** Sets the figures above every view. */
  Page overview(List<Figure> figures) {
    data.put("overview", Figure.nonEmpty(figures));
    return this;
  }

  /** Adds a view. Of several, the reader sees one at a time. */
  Page view(View view) {
    views.add(view.json());
    return this;
  }

  /** Sets the heading above the choice of views, which may be empty, and that choice's title. */
  Page choosing(String heading, String choice) {
    data.put("choice", List.of(heading, choice));
    return this;
  }

  /** Sets the view that the page opens with. */
  Page openAt(int view) {
    data.put("firstView", view);
    return this;
  }

  /** Renders a table with the terminal's cells, and with hints on how to read it. */
  static JsonObject render(String id, Table<?> table, List<String> hints) {
    List<Integer> columns = IntStream.range(0, table.shown().size()).boxed().toList();
    return new JsonObject()
        .put("id", id)
        .put("hints", hints)
        .put("rows", TextTable.cells(table))
        .put("numeric", columns.stream().filter(i -> table.shown().get(i).numeric()).toList())
        .put("minor", columns.stream().filter(i -> table.shown().get(i).minor()).toList());
  }

  /**
   * Writes the page. Users' text reaches it only as escaped HTML, or as JSON that the script sets
   * as text.
   */
  void write(Path folder) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve("report.html")))) {
      Map<String, String> parts =
          Map.of(
              "title", escape(title),
              "subtitle", escape(subtitle),
              "answer", escape(answer),
              "length", answer.length() > LONG_ANSWER ? "long" : "short",
              "style", text("report.css"),
              "data", data.line().replace("<", "\\u003c"));
      out.write(
          Pattern.compile("\\{\\{(\\w+)}}")
              .matcher(text("report.html"))
              .replaceAll(name -> Matcher.quoteReplacement(parts.getOrDefault(name.group(1), "")))
              .getBytes(UTF_8));
      for (String script : SCRIPTS) {
        out.write("<script>\n".getBytes(UTF_8));
        try (InputStream in = open(script)) {
          in.transferTo(out);
        }
        out.write("\n</script>\n".getBytes(UTF_8));
      }
    }
  }

  private static String escape(String text) {
    return TextTable.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  private static InputStream open(String resource) {
    return requireNonNull(Page.class.getResourceAsStream(resource), resource);
  }

  private static String text(String resource) throws IOException {
    try (InputStream in = open(resource)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
