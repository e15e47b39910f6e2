package opal.scenario.cli;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.experiment.RunsFailedException;
import opal.scenario.plugin.PluginException;
import opal.scenario.plugin.SourceFile;
import org.jspecify.annotations.Nullable;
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

  /** Whether a method has one of the forms of main, static or not. */
  private static boolean isMain(Method method) {
    List<Class<?>> parameters = List.of(method.getParameterTypes());
    return method.getName().equals("main")
        && (parameters.isEmpty() || parameters.equals(List.of(String[].class)));
  }

  /** The object to call a method on, which is none if the method is static. */
  private @Nullable Object receiver(Method method)
      throws IllegalAccessException, InvocationTargetException {
    if (Modifier.isStatic(method.getModifiers())) {
      return null;
    }
    try {
      Constructor<?> constructor = method.getDeclaringClass().getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (NoSuchMethodException | InstantiationException _) {
      throw new InputException(
          file.toString(),
          "its main is not static, so its class must be concrete and have a constructor without"
              + " parameters");
    }
  }

  @Override
  public Integer call() throws IllegalAccessException {
    Method start =
        SourceFile.compile(file).stream()
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .filter(ScriptCommand::isMain)
            .max(
                Comparator.comparingInt(Method::getParameterCount)
                    .thenComparing(method -> Modifier.isStatic(method.getModifiers())))
            .orElseThrow(() ->
                new InputException(
                    file.toString(), "it has no void main() or void main(String[])"));
    start.setAccessible(true);
    try {
      if (start.getParameterCount() == 0) {
        start.invoke(receiver(start));
      } else {
        start.invoke(receiver(start), (Object) arguments.toArray(String[]::new));
      }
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
