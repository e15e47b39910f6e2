package opal.scenario.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import opal.agent.metric.RunMetric;
import opal.agent.model.Estimator;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.net.input.InputException;
import opal.net.packet.ErrorModelType;
import opal.scenario.config.yaml.Values;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.Service;
import opal.text.Names;

/**
 * Finds the models, estimators, error models and metrics that a scenario or a command names, among
 * the product's own and the plug-ins'.
 */
public final class Providers {
  private Providers() {}

  /** Every model, by name. */
  public static Map<String, ObservationModel> models(List<Plugin> plugins) {
    return Plugin.named(
        plugins, ObservationModel.class, Plugin.onClassPath(ObservationModel.class));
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
    T found = known.getOrDefault(name, known.get(name.toLowerCase(Locale.ROOT).replace('_', '-')));
    if (found == null) {
      throw new InputException(
          (known.isEmpty()
                  ? "unknown " + service.noun() + " " + Names.quote(name)
                  : Names.unknown(service.noun(), name, known.keySet()))
              + ". Your own needs --plugin");
    }
    return found;
  }
}
