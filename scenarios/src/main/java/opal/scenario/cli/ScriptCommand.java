package opal.scenario.cli;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.experiment.RunsFailedException;
import opal.scenario.plugin.PluginException;
import opal.scenario.plugin.SourceFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code opal script}. */
@Command(
    name = "script",
    description = "Compile and run a scenario script in Java.",
    footer = {"", "Example:", "  opal script examples/RainFade.java"})
final class ScriptCommand implements Callable<Integer> {
  private final Main main;

  @Parameters(
      index = "0",
      paramLabel = "FILE.java",
      description = "A source file with a main method.")
  private Path file = Path.of("");

  @Parameters(index = "1..*", paramLabel = "ARGUMENT", description = "Passed to that method.")
  private List<String> arguments = new ArrayList<>();

  ScriptCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws IllegalAccessException {
    Method start =
        SourceFile.compile(file).stream()
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .filter(method ->
                method.getName().equals("main")
                    && Modifier.isStatic(method.getModifiers())
                    && List.of(method.getParameterTypes()).equals(List.of(String[].class)))
            .findFirst()
            .orElseThrow(
                () -> new InputException(file.toString(), "it has no static void main(String[])"));
    start.setAccessible(true);
    try {
      start.invoke(null, (Object) arguments.toArray(String[]::new));
      return 0;
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof InputException || e.getCause() instanceof RunsFailedException) {
        throw (RuntimeException) e.getCause();
      }
      main.terminal.error(file + ": " + PluginException.describe(e));
      return 1;
    }
  }
}
