package opal.scenario.plugin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.text.JsonObject;
import opal.text.JsonValue;
import opal.text.Units;

/**
 * A program as a kind of scheduler. It is started once to say its name and options, and then once
 * per run.
 */
final class ExternalType implements SchedulerType {
  static final int PROTOCOL = 1;

  private final Path file;
  private final String name;
  private final Map<String, JsonValue> defaults;

  /**
   * Whether it asked for the message {@code end}, which a program that does not know it would
   * misread.
   */
  private final boolean hearsEnd;

  ExternalType(Path file, Watchdog watchdog) {
    this.file = file;
    if (!Files.isExecutable(file)) {
      throw watchdog.fault(
          "is not a .jar, a .java file or executable; for a script, run chmod +x on it");
    }
    JsonValue hello;
    try (var program = new Program(file)) {
      hello =
          watchdog.once(
              () -> program.ask(new JsonObject().put("type", "hello").put("protocol", PROTOCOL)));
    } catch (IOException e) {
      throw watchdog.fault("cannot be started: " + e.getMessage());
    }
    if (!hello.text("protocol").equals(Integer.toString(PROTOCOL))
        || hello.text("name").isEmpty()) {
      throw watchdog.fault(
          "must answer hello with its name and \"protocol\": "
              + PROTOCOL
              + ", the version spoken here");
    }
    name = hello.text("name");
    hearsEnd = hello.text("end").equals("true");
    defaults = hello.get("options").fields();
  }

  @Override
  public String name() {
    return name;
  }

  /** An option has the type of its default: a number, a boolean or text. */
  @Override
  public Supplier<Scheduler> configure(Options options) {
    var values = new JsonObject();
    defaults.forEach((key, fallback) ->
        values.put(
            key,
            switch (fallback.kind()) {
              case NUMBER -> (Object) options.number(key, Double.parseDouble(fallback.text()), "");
              case BOOLEAN -> (Object) Units.flag(options.text(key, fallback.text(), ""));
              default -> options.text(key, fallback.text(), "");
            }));
    return () -> {
      try {
        return new ExternalScheduler(new Program(file), values, hearsEnd);
      } catch (IOException e) {
        throw new PluginException("cannot be started: " + e.getMessage());
      }
    };
  }
}
