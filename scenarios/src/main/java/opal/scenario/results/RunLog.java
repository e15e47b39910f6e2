package opal.scenario.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;

/** Sends the product's Log4j messages to {@code run.log} while it is open. */
public final class RunLog implements Closeable {
  private static final String LOGGER = "opal";

  /**
   * Simulated time, where a message has one, and then wall time. Control characters cannot forge a
   * line.
   */
  private static final String PATTERN =
      "%16X{time}  %d{HH:mm:ss.SSS} %-5level %replace{%msg}{[\\p{Cc}\\p{Cf}]}{?}%n%throwable";

  private final LoggerContext context = LoggerContext.getContext(false);
  private final Writer file;
  private final Appender appender;

  /** Starts the log with the command and the notices given so far. */
  public RunLog(ResultFolder folder, String command, List<String> notices) throws IOException {
    file =
        Files.newBufferedWriter(
            folder.path().resolve("run.log"), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    appender =
        WriterAppender.createAppender(
            PatternLayout.newBuilder().withPattern(PATTERN).build(),
            null,
            file,
            file.toString(),
            false,
            true);
    appender.start();
    var logger = new LoggerConfig(LOGGER, Level.INFO, false);
    logger.addAppender(appender, null, null);
    context.getConfiguration().addLogger(LOGGER, logger);
    context.updateLoggers();
    info(command);
    notices.forEach(this::warn);
  }

  /** Logs a line that belongs to no simulated time. */
  public void info(String message) {
    context.getLogger(LOGGER).info("{}", message);
  }

  /** Logs a warning. */
  public void warn(String message) {
    context.getLogger(LOGGER).warn("{}", message);
  }

  @Override
  public void close() throws IOException {
    context.getConfiguration().removeLogger(LOGGER);
    context.updateLoggers();
    appender.stop();
    file.close();
  }
}
