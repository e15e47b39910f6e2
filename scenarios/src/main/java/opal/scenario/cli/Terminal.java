package opal.scenario.cli;

import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import opal.net.input.Notices;
import opal.scenario.text.TextTable;

/** The two streams: results on one, and progress, warnings and errors on the other. */
final class Terminal implements Notices {
  private static final int MOST_NOTICES = 1000;
  private static final int MOST_SHOWN = 20;

  final PrintWriter out;
  final PrintWriter err;
  private final Set<String> notices = new LinkedHashSet<>();

  Terminal(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Shows a notice, once however often it is given. */
  @Override
  public synchronized void add(String notice) {
    if (notices.size() < MOST_NOTICES && notices.add(notice) && notices.size() <= MOST_SHOWN + 1) {
      err.println(
          "warning: "
              + (notices.size() > MOST_SHOWN
                  ? "more warnings are in run.log"
                  : TextTable.printable(notice)));
    }
  }

  synchronized List<String> notices() {
    return List.copyOf(notices);
  }

  void print(List<String> lines) {
    lines.forEach(line -> out.println(TextTable.printable(line)));
  }

  void error(String message) {
    err.println("error: " + TextTable.printable(message));
  }
}
