package opal.scenario.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.metric.RunMetric;
import opal.agent.model.Estimator;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.packet.ErrorModelType;
import opal.net.queue.CoDel;
import opal.net.queue.DropTail;
import opal.net.queue.FqCoDel;
import opal.net.tcp.Cubic;
import opal.net.tcp.Reno;
import opal.scenario.config.yaml.Values;
import opal.scenario.plugin.PartType;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.Service;
import opal.text.Names;

/**
 * Finds the models, estimators and other parts that a scenario or a command names, among the
 * product's own and the plug-ins'.
 */
public final class Providers {
  /** The queue disciplines that come with the product. */
  public static final List<PartType> DISCIPLINES =
      List.of(
          new PartType(
              Disciplines.DROP_TAIL,
              "first in, first out; drops what finds the queue full",
              options -> new DropTail()),
          new PartType("codel", "drops when packets keep waiting too long (RFC 8289)", CoDel::new),
          new PartType(
              "fq-codel",
              "CoDel on a queue for each flow, served in turn (RFC 8290)",
              FqCoDel::new));

  /** The congestion controls that come with the product. */
  public static final List<PartType> CONGESTION_CONTROLS =
      List.of(
          new PartType(
              "reno",
              "one more segment each round trip, and half on a loss",
              options -> new Reno()),
          new PartType(
              "cubic",
              "grows as a cubic of the time since a loss (RFC 9438)",
              options -> new Cubic()));

  private Providers() {}

  /** Every model, by name. */
  public static Map<String, ObservationModel> models(List<Plugin> plugins) {
    Map<String, ObservationModel> own =
        new LinkedHashMap<>(Plugin.onClassPath(ObservationModel.class));
    // The name was free in released versions, so a plug-in that has it keeps it.
    plugins.stream()
        .filter(plugin -> plugin.service() == Service.MODEL && plugin.name().equals("latency"))
        .forEach(plugin -> own.remove(plugin.name()));
    return Plugin.named(plugins, ObservationModel.class, own);
  }

  /** Every estimator, by name. */
  public static Map<String, PointEstimator> estimators(List<Plugin> plugins) {
    Map<String, PointEstimator> own = new LinkedHashMap<>();
    Stream.of(Estimator.values()).forEach(estimator -> own.put(Values.word(estimator), estimator));
    Plugin.onClassPath(PointEstimator.class).forEach(own::putIfAbsent);
    return Plugin.named(plugins, PointEstimator.class, own);
  }

  /** Every kind of error model, by name. */
  public static Map<String, ErrorModelType> errorModels(List<Plugin> plugins) {
    return Plugin.named(plugins, ErrorModelType.class, Plugin.onClassPath(ErrorModelType.class));
  }

  /** Every metric that a scenario can add, by name. */
  public static Map<String, RunMetric> metrics(List<Plugin> plugins) {
    return Plugin.named(plugins, RunMetric.class, Plugin.onClassPath(RunMetric.class));
  }

  /** The model of a name, or an {@link InputException}. */
  public static ObservationModel model(String name, List<Plugin> plugins) {
    return find(Service.MODEL, name, models(plugins));
  }

  /** The estimator of a name, or an {@link InputException}. */
  public static PointEstimator estimator(String name, List<Plugin> plugins) {
    return find(Service.ESTIMATOR, name, estimators(plugins));
  }

  /** The name may also be written in another case, or with _ for -. */
  static <T> T find(Service service, String name, Map<String, T> known) {
    T found = known.getOrDefault(name, known.get(plain(name)));
    if (found == null) {
      throw new InputException(
              (known.isEmpty()
                      ? "unknown " + service.noun() + " " + Names.quote(name)
                      : Names.unknown(service.noun(), name, known.keySet()))
                  + ". Your own needs its plug-in")
          .see("plugin");
    }
    return found;
  }

  /** Gives notice of each plug-in's file from which no scenario names anything. */
  static void noteUnused(List<Plugin> plugins, List<Scenario> scenarios, Notices notices) {
    Map<String, List<Plugin>> byOrigin =
        plugins.stream()
            .collect(
                Collectors.groupingBy(Plugin::origin, LinkedHashMap::new, Collectors.toList()));
    byOrigin.forEach((origin, provided) -> {
      if (provided.stream()
          .noneMatch(plugin -> scenarios.stream().anyMatch(scenario -> names(scenario, plugin)))) {
        List<String> advice =
            provided.stream()
                .map(plugin -> plugin.name() + " in " + plugin.service().key())
                .toList();
        notices.add(
            "plug-in "
                + origin
                + " has no effect, as the scenario does not name it; put "
                + Names.some(advice, 3));
      }
    });
  }

  private static boolean names(Scenario scenario, Plugin plugin) {
    Stream<String> named =
        switch (plugin.service()) {
          case SCHEDULER -> scenario.schedulers().stream().map(SchedulerConfig::type);
          case MODEL -> Stream.of(scenario.agent().model().name());
          case ESTIMATOR -> Stream.of(scenario.agent().estimatorName());
          case OBJECTIVE -> Stream.of(scenario.agent().goal().name());
          case ERROR_MODEL -> scenario.errorModels().stream();
          case METRIC -> scenario.study().columns().stream();
          case DISCIPLINE, APPLICATION, CONGESTION_CONTROL ->
              scenario.parts().filter(part -> part.service() == plugin.service()).map(Part::name);
        };
    return named.map(Providers::plain).anyMatch(plain(plugin.name())::equals);
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
