package opal.scenario.cli;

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
import opal.scenario.output.text.TextTable;
import opal.scenario.plugin.Plugin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code opal list}. */
@Command(
    name = "list",
    description = "Show the bundled scenarios, schedulers, models and generators.")
final class ListCommand implements Runnable {
  private final Main main;

  @Mixin private final PluginOptions plugins = new PluginOptions();

  ListCommand(Main main) {
    this.main = main;
  }

  @Override
  public void run() {
    List<Plugin> loaded = plugins.load();
    var scenarios = new TextTable("", "");
    ScenarioSource.BUNDLED.forEach(
        name -> scenarios.add(name, ScenarioSource.bundled(name).description()));
    show("Scenarios", scenarios);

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
    show("\nSchedulers", schedulers);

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
    show("\nModels", models);

    var generators = new TextTable("", "");
    for (Generator generator : Generator.values()) {
      generators.add(
          Values.word(generator),
          generator.summary()
              + generator.options().stream()
                  .map(option -> option.key() + ": " + option.fallback())
                  .collect(Collectors.joining(", ", " {", "}")));
    }
    show("\nGenerators", generators);
    var provided = new TextTable("", "", "");
    loaded.forEach(
        plugin ->
            provided.add(
                plugin.name(),
                plugin.service().noun() + ", named in " + plugin.service().key(),
                plugin.origin()));
    if (!loaded.isEmpty()) {
      show("\nPlug-ins", provided);
    }
  }

  private void show(String title, TextTable table) {
    main.terminal.out().println(title);
    main.terminal.print(table.lines());
  }
}
