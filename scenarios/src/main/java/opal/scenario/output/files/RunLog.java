package opal.scenario.output.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import opal.agent.model.ObservationModel;
import opal.agent.node.Convergence;
import opal.scenario.experiment.Run;
import opal.sim.Time;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;

/**
 * One command's {@code run.log}. It has a Log4j context of its own, so commands that run at once
 * share nothing, and a host program's logging is left as it is.
 */
public final class RunLog implements Closeable {
  /**
   * Simulated time, where a message has one, and then wall time. Control characters cannot forge a
   * line.
   */
  private static final String PATTERN =
      "%16X{time}  %d{HH:mm:ss.SSS} %-5level %replace{%msg}{[\\p{Cc}\\p{Cf}]}{?}%n";

  /** It keeps no state, so all logs share it. */
  private static final PatternLayout LAYOUT = layout();

  private final LoggerContext context = new LoggerContext("run.log");
  private final Writer file;
  private final Logger logger;

  /** Starts the log with the command and the notices given so far. */
  public RunLog(ResultFolder folder, String command, List<String> notices) throws IOException {
    file =
        Files.newBufferedWriter(
            folder.path().resolve(ResultNames.LOG),
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
    // Log4j shares the writers of one name, so the name is this file's own.
    Appender appender =
        WriterAppender.createAppender(LAYOUT, null, file, file.toString(), false, true);
    appender.start();
    var config = new LoggerConfig("opal", Level.INFO, false);
    config.addAppender(appender, null, null);
    context.getConfiguration().addAppender(appender);
    context.getConfiguration().addLogger("opal", config);
    logger = context.getLogger("opal");
    info(command);
    notices.forEach(this::warn);
  }

  /**
   * Starts Log4j ahead of the first log. That happens as this class is initialised, so a log that
   * is opened meanwhile waits, and two threads never start Log4j at once.
   */
  public static void preload() {}

  @SuppressWarnings("deprecation") // Spark brings an older Log4j, which lacks the new setters.
  private static PatternLayout layout() {
    // A first context loads the classes that each log's own context needs.
    return PatternLayout.newBuilder()
        .withConfiguration(new LoggerContext("layout").getConfiguration())
        .withPattern(PATTERN)
        .build();
  }

  /** Logs a line that belongs to no simulated time. */
  public void info(String message) {
    logger.info("{}", message);
  }

  /** Logs a warning. */
  public void warn(String message) {
    logger.warn("{}", message);
  }

  /** Logs how far a run's estimates have settled. */
  public void converge(Run run, Convergence state) {
    ObservationModel model = run.instance().scenario().agent().model();
    DoubleSummaryStatistics widths = state.assessment().widths();
    String precision =
        widths.getCount() == 0
            ? ""
            : ", to +/-"
                + model.format(widths.getAverage())
                + " on average and +/-"
                + model.format(widths.getMax())
                + " at worst";
    String move =
        state.largestMove().isEmpty()
            ? ""
            : "; largest move " + model.format(state.largestMove().getAsDouble());
    ThreadContext.put(
        "time", String.format(Locale.ROOT, "%.6f s", Time.seconds((double) state.time())));
    logger.info(
        "{}: {} probes, {} of {} links identified{}{}",
        run.name(),
        state.probes(),
        widths.getCount(),
        state.assessment().links().size(),
        precision,
        move);
    ThreadContext.remove("time");
  }

  @Override
  public void close() throws IOException {
    context.getConfiguration().getAppenders().values().forEach(Appender::stop);
    file.close();
  }
}
