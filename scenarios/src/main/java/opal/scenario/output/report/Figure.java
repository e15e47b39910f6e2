package opal.scenario.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.Sample;
import opal.text.JsonObject;

/** One plot: curves with bands, points or bars. */
final class Figure {
  /** How a series is drawn. */
  enum Style {
    LINE,
    REFERENCE,
    POINTS,
    BARS
  }

  /**
   * A point. A figure may offer time in place of x, and a band has ends where the margin exists.
   */
  record Point(Object x, double time, double y, double low, double high) {
    static Point of(Object x, double y) {
      return of(x, Double.NaN, y);
    }

    static Point of(Object x, double time, double y) {
      return new Point(x, time, y, Double.NaN, Double.NaN);
    }

    static Point of(Object x, double time, Sample sample) {
      return new Point(
          x, time, sample.mean(), sample.mean() - sample.margin(), sample.mean() + sample.margin());
    }
  }

  private final JsonObject json;
  private final boolean logarithmic;
  private boolean drawable;
  private final List<JsonObject> series = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /**
   * The scales are {@code log}, {@code value}, {@code category}, or {@code auto}: logarithmic if
   * the values are positive and span a factor of ten.
   */
  Figure(String id, String title, String xName, String xScale, String yName, String yScale) {
    logarithmic = yScale.equals("log");
    json =
        new JsonObject()
            .put("id", id)
            .put("title", title)
            .put("x", xName)
            .put("xScale", xScale)
            .put("y", yName)
            .put("yScale", yScale)
            .put("unit", "")
            .put("notes", notes)
            .put("series", series);
  }

  /** Sets the unit of y. Under {@code %}, values are given as fractions. */
  Figure unit(String unit) {
    json.put("unit", unit);
    return this;
  }

  /** Adds a paragraph below the plot. */
  Figure note(String text) {
    notes.add(text);
    return this;
  }

  /** Adds a curve with a point for each item. */
  <T> Figure line(String name, List<T> items, Function<T, Point> point) {
    return add(name, Style.LINE, items, point);
  }

  /** Adds a series with a point for each item, unless none of its points exists. */
  <T> Figure add(String name, Style style, List<T> items, Function<T, Point> plotted) {
    List<Point> points = items.stream().map(plotted).toList();
    if (points.stream().anyMatch(point -> Double.isFinite(point.y))) {
      drawable |= !logarithmic || points.stream().anyMatch(point -> point.y > 0);
      List<?> rows = points.stream().map(p -> List.of(p.x, p.time, p.y, p.low, p.high)).toList();
      series.add(
          new JsonObject().put("name", name).put("style", Values.word(style)).put("points", rows));
    }
    return this;
  }

  /** The figures that have a point to draw. A logarithmic scale has no place for 0. */
  static List<JsonObject> nonEmpty(List<Figure> figures) {
    return figures.stream().filter(figure -> figure.drawable).map(figure -> figure.json).toList();
  }
}
