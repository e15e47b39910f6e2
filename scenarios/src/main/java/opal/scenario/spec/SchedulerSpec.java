package opal.scenario.spec;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.schedule.Oracle;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.input.InputException;
import opal.net.input.Names;
import opal.scenario.config.Section;
import opal.scenario.config.Setting;
import opal.scenario.config.YamlWriter;

/**
 * One entry of {@code schedulers}.
 *
 * @param label its name in the results
 * @param maker makes a run's scheduler; only the oracle's maker asks for the true optimum
 */
public record SchedulerSpec(String label, Function<Supplier<double[]>, Scheduler> maker) {
  /** The oracle is no {@link SchedulerType}, since none of those can be given the truth. */
  public static final String ORACLE = "oracle";

  static List<SchedulerSpec> readAll(Section root, List<SchedulerType> types) {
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
    Map<String, SchedulerSpec> specs = new LinkedHashMap<>();
    for (Choice choice : choices) {
      var maker = maker(choice, types);
      String label =
          label(
              choice,
              choices.stream().filter(other -> other.name().equals(choice.name())).count() > 1);
      if (specs.put(label.toLowerCase(Locale.ROOT), new SchedulerSpec(label, maker)) != null) {
        throw choice.origin().error("two schedulers are called " + label + "; give one a label");
      }
    }
    return List.copyOf(specs.values());
  }

  private static Function<Supplier<double[]>, Scheduler> maker(
      Choice choice, List<SchedulerType> types) {
    if (choice.name().equals(ORACLE)) {
      return optimum -> new Oracle(optimum.get());
    }
    List<String> names =
        Stream.concat(types.stream().map(SchedulerType::name), Stream.of(ORACLE)).toList();
    Supplier<Scheduler> maker =
        types.stream()
            .filter(type -> type.name().equals(choice.name()))
            .findFirst()
            .orElseThrow(
                () -> choice.origin().error(Names.unknown("scheduler", choice.name(), names)))
            .configure(choice.options());
    return optimum -> maker.get();
  }

  /** A scheduler that is listed more than once is told apart by the options given to it. */
  private static String label(Choice choice, boolean repeated) {
    Section options = choice.options();
    Optional<String> given =
        options.optional("label", SchedulerSpec::checked, "its name in the results");
    Map<String, Setting> values = options.resolved().entries();
    String suffix =
        options.keys().stream()
            .filter(values::containsKey)
            .map(key -> "-" + key + YamlWriter.line(requireNonNull(values.get(key))))
            .collect(Collectors.joining());
    String label =
        given.orElse(
            (choice.name() + (repeated ? suffix : "")).replaceAll("[^\\p{L}\\p{N}._-]", "_"));
    if (repeated) {
      options.record("label", label);
    }
    return label;
  }

  private static String checked(String label) {
    if (!label.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} ._+=-]{0,59}")) {
      throw new InputException(
          "a label names trace files, so it is up to 60 letters, digits, spaces and . _ + = -,"
              + " starting with a letter or digit");
    }
    return label;
  }
}
