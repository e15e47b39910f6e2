package opal.scenario.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.experiment.CampaignExecutor;
import opal.scenario.experiment.LocalExecutor;
import opal.scenario.experiment.RunsFailedException;
import opal.scenario.output.Terminal;
import opal.scenario.plugin.ExitGuard;
import opal.scenario.plugin.PluginException;
import opal.text.Advice;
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
    footer = {"", "Start with: opal run methods"})
public final class Main {
  final Terminal terminal;
  final String command;

  /** Shows each notice with those of its options that the command has, as flags. */
  final Advice notices;

  private final Set<String> flags = new HashSet<>();

  final IntFunction<CampaignExecutor> executor;

  private Main(Terminal terminal, String command, IntFunction<CampaignExecutor> executor) {
    this.executor = executor;
    this.terminal = terminal;
    this.command = command;
    notices = (notice, options) -> terminal.add(notice + see(options));
  }

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    Terminal terminal = Terminal.standard();
    prepareProcess(terminal);
    System.exit(execute(terminal, LocalExecutor::new, args));
  }

  /** Does what is right only in a process that is opal's own. */
  static void prepareProcess(Terminal terminal) {
    System.setProperty("log4j2.shutdownHookEnabled", "false");
    if (Runtime.getRuntime().availableProcessors() > 1) {
      new Preloader().start();
    }
    ExitGuard.install(terminal::error);
  }

  /**
   * Runs a command and returns its exit status. The executor is made from the value of {@code
   * --threads}.
   */
  public static int execute(
      Terminal terminal, IntFunction<CampaignExecutor> executor, String... args) {
    var main = new Main(terminal, "opal " + String.join(" ", args), executor);
    CommandLine line = main.commandLine(args.length == 0 ? "" : args[0]);
    line.setOut(terminal.out())
        .setErr(terminal.err())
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

  /** The commands and their options, apart from any streams. */
  static CommandLine grammar() {
    return new Main(Terminal.standard(), "", LocalExecutor::new).commandLine("");
  }

  /** Reading a command's options is much of the start-up, so only the named one is read, if any. */
  private CommandLine commandLine(String name) {
    var line = new CommandLine(this);
    List<Object> all =
        List.of(
            new RunCommand(this),
            new PlanCommand(this),
            new ReplayCommand(this),
            new ProbeCommand(this),
            new ServeCommand(this),
            new EpisodesCommand(this),
            new InspectCommand(this),
            new ListCommand(this),
            new ScriptCommand(this),
            new MergeCommand(this));
    List<Object> named =
        all.stream()
            .filter(each ->
                requireNonNull(each.getClass().getAnnotation(Command.class)).name().equals(name))
            .toList();
    (named.isEmpty() ? all : named).forEach(line::addSubcommand);
    line.getSubcommands()
        .values()
        .forEach(each -> flags.addAll(each.getCommandSpec().optionsMap().keySet()));
    String version =
        "opal "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    Stream.concat(Stream.of(line), line.getSubcommands().values().stream())
        .forEach(each -> each.getCommandSpec().version(version));
    return line;
  }

  /** Names as flags those of the options that the command has, for the end of a message. */
  private String see(String... options) {
    List<String> offered =
        Stream.of(options)
            .map(option -> "--" + option)
            .filter(flag -> flags.contains(flag.split(" ", 2)[0]))
            .toList();
    return offered.isEmpty() ? "" : " (see " + String.join(", ", offered) + ")";
  }

  private int report(Exception failure) {
    if (failure instanceof InputException || failure instanceof InvalidPathException) {
      terminal.error(
          failure.getMessage()
              + (failure instanceof InputException input ? see(input.options()) : ""));
      return 2;
    }
    switch (failure) {
      case PluginException fault ->
          terminal.error(fault.getMessage() + (fault.hung() ? see("plugin-timeout") : ""));
      case RunsFailedException _ -> terminal.error(failure.getMessage() + see("resume"));
      case IOException cause -> cannotWrite(cause);
      case UncheckedIOException wrapped -> cannotWrite(requireNonNull(wrapped.getCause()));
      default -> failure.printStackTrace(terminal.err());
    }
    return 1;
  }

  private void cannotWrite(IOException cause) {
    terminal.error(
        "cannot write the results: "
            + cause.getMessage()
            + ". Finished runs and a live trace are kept for --resume");
  }
}
