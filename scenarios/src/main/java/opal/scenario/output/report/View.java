package opal.scenario.output.report;

import java.util.ArrayList;
import java.util.List;
import opal.scenario.output.table.Table;
import opal.text.JsonObject;

/** The body of a report or, in a sweep, what it shows of one point. */
final class View {
  private final List<JsonObject> tables = new ArrayList<>();
  private final List<String> sentences = new ArrayList<>();
  private final JsonObject json =
      new JsonObject().put("sentences", sentences).put("tables", tables).put("notes", List.of());

  View(List<Figure> figures) {
    json.put("figures", Figure.nonEmpty(figures));
  }

  /** Names the view among others. */
  View label(String label) {
    json.put("label", label);
    return this;
  }

  /** Adds an answer that the page's own does not give. */
  View sentence(String text) {
    sentences.add(text);
    return this;
  }

  View table(String id, Table<?> table) {
    tables.add(Page.render(id, table, List.of()));
    return this;
  }

  /** Sets lines of the terminal's text. */
  View notes(List<String> lines) {
    json.put("notes", lines);
    return this;
  }

  /** Sets the map and the table of links. They go before the figures where they are the answer. */
  View network(NetworkMap network, boolean first) {
    json.put("network", network.json()).put("linksFirst", first);
    return this;
  }

  JsonObject json() {
    return json;
  }
}
