package opal.scenario.config;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import opal.agent.schedule.Options;
import opal.agent.schedule.Oracle;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.Service;
import opal.text.Names;

/** Reads the key {@code schedulers}, and has each scheduler read its options. */
public final class SchedulerReader {
  private SchedulerReader() {}

  /** Reads the list, in which the plug-ins may be named too. */
  public static List<SchedulerConfig> read(Section root, List<Plugin> plugins) {
    List<Choice> choices =
        root
            .list(
                "schedulers",
                "[greedy]",
                "the schedulers to compare, each a name or name: {option: value}")
            .stream()
            .map(item -> Choice.read(root, "schedulers", item))
            .toList();
    if (choices.isEmpty()) {
      throw root.error("schedulers", "the list is empty");
    }
    root.record(
        "schedulers",
        () ->
            new Setting.Items(
                choices.stream().map(Choice::resolved).toList(), root.origin("schedulers")));
    Map<String, Function<Options, SchedulerConfig.Factory>> known = known(plugins);
    Map<String, SchedulerConfig> specs = new LinkedHashMap<>();
    for (Choice choice : choices) {
      Function<Options, SchedulerConfig.Factory> type = known.get(choice.name());
      if (type == null) {
        throw choice
            .origin()
            .error(
                Names.unknown("scheduler", choice.name(), known.keySet())
                    + ". Your own needs its plug-in")
            .see("plugin");
      }
      SchedulerConfig.Factory factory = type.apply(choice.options());
      String label =
          label(
              choice,
              choices.stream().filter(other -> other.name().equals(choice.name())).count() > 1);
      if (specs.put(
              label.toLowerCase(Locale.ROOT),
              new SchedulerConfig(
                  choice.name(), label, choice.name().equals(SchedulerConfig.ORACLE), factory))
          != null) {
        throw choice.origin().error("two schedulers are called " + label + "; give one a label");
      }
    }
    return List.copyOf(specs.values());
  }

  private static Map<String, Function<Options, SchedulerConfig.Factory>> known(
      List<Plugin> plugins) {
    Map<String, Function<Options, SchedulerConfig.Factory>> known = new LinkedHashMap<>();
    for (SchedulerType type : SchedulerType.all()) {
      known.put(
          type.name(),
          options -> {
            Supplier<Scheduler> maker = type.configure(options);
            return (optimum, run) -> run.accept(maker.get());
          });
    }
    known.put(SchedulerConfig.ORACLE, options -> (optimum, run) -> run.accept(new Oracle(optimum)));
    for (Plugin plugin : plugins) {
      Function<Options, SchedulerConfig.Factory> type =
          options -> {
            Consumer<Consumer<Scheduler>> guarded = plugin.configure(options);
            return (optimum, run) -> guarded.accept(run);
          };
      if (plugin.service() == Service.SCHEDULER && known.put(plugin.name(), type) != null) {
        throw plugin.nameIsTaken();
      }
    }
    return known;
  }

  /** A scheduler that is listed more than once is told apart by the options given to it. */
  private static String label(Choice choice, boolean repeated) {
    Section options = choice.options();
    Optional<String> given =
        options.optional("label", SchedulerReader::checked, "its name in the results");
    Map<String, Setting> values = options.resolved().entries();
    String suffix =
        options.keys().stream()
            .filter(values::containsKey)
            .map(key -> "-" + key + YamlWriter.line(requireNonNull(values.get(key))))
            .collect(Collectors.joining());
    String label =
        given.orElse(
            (choice.name() + (repeated ? suffix : ""))
                .replaceAll("[^\\p{L}\\p{N}._-]", "_")
                .replaceAll("(?<=.{60}).+", ""));
    if (repeated) {
      options.record("label", label);
    }
    return label;
  }

  private static String checked(String label) {
    if (!label.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N} ._+=-]{0,59}")) {
      throw new InputException(
          "a label names trace files, so it is up to 60 letters, digits, spaces and . _ + = -,"
              + " starting with a letter or digit");
    }
    return label;
  }
}
