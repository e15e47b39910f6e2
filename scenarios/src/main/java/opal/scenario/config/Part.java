package opal.scenario.config;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.Parameters;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.plugin.Service;

/**
 * A queue discipline, an application or a congestion control as a scenario chooses it.
 *
 * @param <T> its interface
 * @param written the name with every option, by which two choices can be compared
 * @param maker makes an object for each use
 */
public record Part<T>(Service service, String name, String written, Supplier<T> maker) {
  /** Whether it comes with the product, and is no user's code. */
  public boolean isBuiltIn() {
    return Stream.concat(Providers.DISCIPLINES.stream(), Providers.CONGESTION_CONTROLS.stream())
        .anyMatch(own -> service != Service.APPLICATION && own.name().equals(name));
  }

  /** Reads a key whose value is one of some names, alone or with its options. */
  static <T> Optional<Part<T>> read(
      Section section,
      String key,
      String fallback,
      Service service,
      Map<String, Function<Parameters, Supplier<T>>> known) {
    return section
        .setting(key, fallback, "which " + service.noun() + ", as name or name: {option: value}")
        .map(setting -> {
          Choice choice = Choice.read(section, key, setting);
          Function<Parameters, Supplier<T>> type =
              InputException.within(
                  section.place(key), () -> Providers.find(service, choice.name(), known));
          Supplier<T> maker = type.apply(choice.options());
          Setting resolved = choice.resolved();
          if (resolved instanceof Setting.Keys) {
            section.record(key, () -> resolved);
          }
          return new Part<>(service, choice.name(), YamlWriter.line(resolved), maker);
        });
  }
}
