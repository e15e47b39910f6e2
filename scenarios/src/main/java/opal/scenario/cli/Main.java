package opal.scenario.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import java.util.stream.Stream;
import opal.net.input.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * The {@code opal} command. Exit status is 0 when done, 2 for bad input or usage, and 1 for
 * anything else.
 */
@Command(
    name = "opal",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    description = "A discrete-event network simulator for network tomography.",
    footer = {"", "Start with: opal run mesh"})
public final class Main {
  final Terminal terminal;
  final String command;

  private Main(Terminal terminal, String command) {
    this.terminal = terminal;
    this.command = command;
  }

  /** Runs a command and exits with its status. */
  @SuppressWarnings("SystemOut")
  public static void main(String[] args) {
    System.setProperty("log4j2.shutdownHookEnabled", "false");
    System.exit(
        execute(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  /** Runs a command and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    var main = new Main(new Terminal(out, err), "opal " + String.join(" ", args));
    var line =
        new CommandLine(main)
            .addSubcommand(new RunCommand(main))
            .addSubcommand(new PlanCommand(main))
            .addSubcommand(new ReplayCommand(main))
            .addSubcommand(new ListCommand(main));
    String version =
        "opal "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    Stream.concat(Stream.of(line), line.getSubcommands().values().stream())
        .forEach(each -> each.getCommandSpec().version(version));
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler((failure, failed, parsed) -> main.report(failure));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      main.terminal.error(
          "out of memory; give Java more, as with JAVA_OPTS=-Xmx4g, or use fewer --threads");
      return 1;
    }
  }

  private int report(Exception failure) {
    if (failure instanceof InputException || failure instanceof InvalidPathException) {
      terminal.error(String.valueOf(failure.getMessage()));
      return 2;
    }
    if (failure instanceof IOException || failure instanceof UncheckedIOException) {
      terminal.error(
          "cannot write the results: "
              + (failure instanceof UncheckedIOException wrapped
                      ? requireNonNull(wrapped.getCause())
                      : failure)
                  .getMessage());
    } else {
      failure.printStackTrace(terminal.err);
    }
    return 1;
  }
}
