package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import opal.agent.model.ObservationModel;
import opal.agent.schedule.SchedulerType;
import opal.scenario.config.Generator;
import opal.scenario.config.Providers;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.scenario.plugin.Plugin;

/** Words the results of {@code opal list}. */
public final class ListText {
  private ListText() {}

  /** What comes with the product, and what the loaded plug-ins add. */
  public static List<String> lines(List<Plugin> loaded) {
    List<String> lines = new ArrayList<>();
    add("Scenarios", scenarios(), lines);
    add("Schedulers", schedulers(), lines);
    add("Models", models(loaded), lines);
    add("Generators", generators(), lines);
    if (!loaded.isEmpty()) {
      add("Plug-ins", plugins(loaded), lines);
    }
    return lines;
  }

  private static void add(String title, TextTable table, List<String> lines) {
    if (!lines.isEmpty()) {
      lines.add("");
    }
    lines.add(title);
    lines.addAll(table.lines());
  }

  private static TextTable scenarios() {
    var scenarios = new TextTable("", "");
    ScenarioSource.BUNDLED.forEach(
        name -> scenarios.add(name, ScenarioSource.bundled(name).description()));
    return scenarios;
  }

  private static TextTable schedulers() {
    var schedulers = new TextTable("", "");
    for (SchedulerType type : SchedulerType.all()) {
      schedulers.add(type.name(), type.summary());
      var options = new Section("", Setting.Keys.none(Origin.of(type.name(), false)));
      Objects.requireNonNull(type.configure(options));
      options
          .declared()
          .forEach(
              option ->
                  schedulers.add(
                      "", "  " + option.key() + " (" + option.fallback() + "): " + option.help()));
    }
    schedulers.add(
        SchedulerConfig.ORACLE, "chases the optimum for the true links, which no other can see");
    return schedulers;
  }

  private static TextTable models(List<Plugin> loaded) {
    var models = new TextTable("", "");
    for (ObservationModel model : Providers.models(loaded).values()) {
      models.add(model.name(), model.summary());
      if (!model.measurements().isEmpty()) {
        models.add(
            "",
            "  measurement ("
                + model.measurement()
                + "): "
                + model.measurements().stream()
                    .map(ObservationModel::measurement)
                    .collect(Collectors.joining(" or ")));
      }
    }
    return models;
  }

  private static TextTable generators() {
    var generators = new TextTable("", "");
    for (Generator generator : Generator.values()) {
      generators.add(
          Values.word(generator),
          generator.summary()
              + generator.options().stream()
                  .map(option -> option.key() + ": " + option.fallback())
                  .collect(Collectors.joining(", ", " {", "}")));
    }
    return generators;
  }

  private static TextTable plugins(List<Plugin> loaded) {
    var provided = new TextTable("", "", "");
    loaded.forEach(
        plugin ->
            provided.add(
                plugin.name(),
                plugin.service().noun() + ", named in " + plugin.service().key(),
                plugin.origin()));
    return provided;
  }
}
