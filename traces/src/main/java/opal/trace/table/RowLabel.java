package opal.trace.table;

/** The probe and route cells of a trace's row. {@link RowLabels} keeps one for each such pair. */
final class RowLabel {
  final String name;
  final String route;

  /** The two cells in a plain row, each with its comma; empty if they need quotes. */
  final byte[] spelling;

  /** The recording's index of the probe that has just this route, or -1 until it is declared. */
  int unicast = -1;

  RowLabel(String name, String route) {
    this.name = name;
    this.route = route;
    spelling = PlainRows.spelling(name, route).orElseGet(() -> new byte[0]);
  }
}
