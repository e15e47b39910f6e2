package opal.scenario.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import opal.net.route.Route;
import opal.scenario.live.FaultEvent;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.LiveState;
import opal.scenario.output.files.ResultFolder;
import opal.scenario.output.files.RunLog;
import opal.scenario.output.text.LiveText;
import opal.scenario.output.text.TextTable;
import opal.sim.Time;
import opal.text.Names;

/** Reports a live run's progress to the terminal, the log and {@code metrics.prom}. */
final class LiveDisplay implements LiveListener, AutoCloseable {
  /** The files that follow the run's state. */
  interface StateFiles {
    void save(LiveState state) throws IOException;
  }

  /** The status must not wrap, or it could not be redrawn. */
  private static final int WIDTH = 78;

  private static final long FIRST_WAIT = 10 * Time.SECOND;
  private static final long LONGEST_WAIT = 3600 * Time.SECOND;

  private final boolean redraws = Boolean.getBoolean("opal.tty");
  private final LiveSetup scenario;
  private final Terminal terminal;
  private final RunLog log;
  private final ResultFolder folder;
  private final StateFiles files;
  private long wait = FIRST_WAIT;
  private long nextLine = FIRST_WAIT;
  private int drawn;
  private LocalDate date = LocalDate.MIN;

  LiveDisplay(
      LiveSetup scenario, Terminal terminal, RunLog log, ResultFolder folder, StateFiles files) {
    this.files = files;
    this.scenario = scenario;
    this.terminal = terminal;
    this.log = log;
    this.folder = folder;
  }

  @Override
  public void started(long restored) {
    try {
      folder.writeScenario(scenario.resolved());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (restored > 0) {
      info("going on after the " + Names.count(restored, "probe") + " in the trace");
    }
    info("probing into " + folder.path() + "; Ctrl-C stops and writes the results");
  }

  @Override
  public void senderFailed(String sender, String cause) {
    warn(LiveText.failed(sender, cause));
  }

  @Override
  public void senderRecovered(String sender) {
    info("sender " + sender + " works again");
  }

  @Override
  public void cannotSend(Route route) {
    warn(LiveText.cannotSend(route.target(), List.of(route.source())));
  }

  @Override
  public void targetLimits(String target) {
    warn(LiveText.limited(target));
  }

  @Override
  public void faultChanged(FaultEvent event) {
    String line = LiveText.fault(scenario, event);
    if (event.kind() == FaultEvent.Kind.CLEARED) {
      log.info(line);
    } else {
      log.warn(line);
    }
    print(OffsetDateTime.now(ZoneId.systemDefault()).truncatedTo(ChronoUnit.SECONDS) + " " + line);
  }

  @Override
  public void update(LiveState state) {
    // The log's own stamps have no date.
    LocalDate today = LocalDate.now(ZoneId.systemDefault());
    if (!today.equals(date)) {
      date = today;
      log.info("the date is " + today);
    }
    try {
      files.save(state);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String status = TextTable.printable(LiveText.status(scenario, state));
    if (redraws) {
      draw(status.length() > WIDTH ? status.substring(0, WIDTH - 3) + "..." : status);
    }
    // Lines come ever less often, so that days of them stay few.
    if (state.elapsed() >= nextLine) {
      nextLine = state.elapsed() + wait;
      wait = Math.min(LONGEST_WAIT, wait + wait / 4);
      log.info(status);
      if (!redraws) {
        terminal.err().println(status);
      }
    }
  }

  void info(String message) {
    log.info(message);
    print(message);
  }

  private void warn(String message) {
    log.warn(message);
    print("warning: " + message);
  }

  private void print(String line) {
    close();
    terminal.err().println(TextTable.printable(line));
  }

  private void draw(String status) {
    terminal.err().print("\r" + status + " ".repeat(Math.max(0, drawn - status.length())));
    terminal.err().flush();
    drawn = status.length();
  }

  /** Wipes the status line. */
  @Override
  public void close() {
    if (drawn > 0) {
      draw("");
      terminal.err().print("\r");
      terminal.err().flush();
    }
  }
}
