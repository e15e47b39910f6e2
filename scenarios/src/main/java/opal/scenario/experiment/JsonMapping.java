package opal.scenario.experiment;

import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import opal.agent.analysis.Misfit;
import opal.agent.model.LinkEstimate;
import opal.net.packet.Fate;
import opal.net.route.Route;
import opal.scenario.config.yaml.Values;
import opal.text.JsonObject;
import opal.text.JsonValue;

/**
 * How a saved run holds the values of one type. A record is an object with a field for each
 * component, named in snake case unless {@link #NAMES} says otherwise. An empty optional is left
 * out, and a double that is absent reads as NaN.
 *
 * @param writer turns a value into what {@link JsonObject#put} takes
 * @param reader turns JSON, which may be {@link JsonValue#ABSENT}, into a value
 */
record JsonMapping(UnaryOperator<Object> writer, Function<JsonValue, ?> reader) {
  /** In place of a name: the component's own fields stand among those of its record. */
  private static final String INLINE = "";

  /** The stored names are released, so a component that is renamed needs an entry here. */
  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("RunResult.rerouted", INLINE),
          Map.entry("Rerouted.probes", "rerouted"),
          Map.entry("Checkpoint.seconds", "time_s"),
          Map.entry("Misfit.factor", "too_narrow_by"),
          Map.entry("Reaction.seconds", "time_s"),
          Map.entry("Reaction.noticedAfter", "noticed_after_s"),
          Map.entry("Estimate.estimate", INLINE),
          Map.entry("Detail.assessment", INLINE),
          Map.entry("Detail.links", "truth"),
          Map.entry("Assessment.links", "estimates"),
          Map.entry("LinkFault.lossIfFaulty", "if_faulty"),
          Map.entry("LinkFault.lossIfHealthy", "if_healthy"),
          Map.entry("Suspect.node", "switch"));

  /** The flag that is true unless it is stated. */
  private static final String TRUE_IF_ABSENT = "designed";

  /**
   * The values that are left out: a flag of which released readers look only for the name, and what
   * only latencies have.
   */
  private static final Map<String, Object> ABSENT_IF =
      Map.of("sampled_variances", false, "floor", Double.NaN);

  /** The types that are neither records of fields nor containers. */
  private static final Map<Type, JsonMapping> PLAIN =
      Map.ofEntries(
          Map.entry(String.class, scalar(text -> text)),
          Map.entry(boolean.class, scalar(Boolean::valueOf)),
          Map.entry(int.class, scalar(Integer::valueOf)),
          Map.entry(Integer.class, scalar(Integer::valueOf)),
          Map.entry(long.class, scalar(Long::valueOf)),
          Map.entry(Long.class, scalar(Long::valueOf)),
          Map.entry(double.class, scalar(text -> Double.valueOf(text.isEmpty() ? "NaN" : text))),
          Map.entry(Double.class, scalar(Double::valueOf)),
          Map.entry(LinkEstimate.Status.class, word(LinkEstimate.Status.class)),
          Map.entry(RunResult.Measured.Doubt.class, word(RunResult.Measured.Doubt.class)),
          Map.entry(Misfit.Cause.class, word(Misfit.Cause.class)),
          Map.entry(
              Route.class,
              new JsonMapping(
                  route -> ((Route) route).nodes(),
                  json -> new Route(json.items().stream().map(JsonValue::text).toList()))));

  /** Works out the mapping, once for all values. The type must not contain itself. */
  static JsonMapping of(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      JsonMapping item = of(arguments[arguments.length - 1]);
      if (generic.getRawType() == Map.class) {
        return item.inMap(arguments[0]);
      }
      return generic.getRawType() == Optional.class ? item : item.inList();
    }
    return PLAIN.containsKey(type) ? PLAIN.get(type) : ofRecord((Class<?>) type);
  }

  private static JsonMapping scalar(Function<String, ?> parser) {
    return new JsonMapping(value -> value, json -> parser.apply(json.text()));
  }

  private static <E extends Enum<E>> JsonMapping word(Class<E> type) {
    return new JsonMapping(
        value -> Values.word(type.cast(value)), Values.oneOf(type).compose(JsonValue::text));
  }

  private JsonMapping inList() {
    return new JsonMapping(
        list -> ((List<?>) list).stream().map(writer).toList(),
        json -> json.items().stream().map(reader).toList());
  }

  /** The keys are names, or else each {@link Fate}. */
  private JsonMapping inMap(Type keyType) {
    Function<Object, String> name = key -> key instanceof Fate fate ? Values.word(fate) : "" + key;
    return new JsonMapping(
        map -> {
          var json = new JsonObject();
          ((Map<?, ?>) map).forEach((key, value) -> json.put(name.apply(key), writer.apply(value)));
          return json;
        },
        json -> {
          Map<Object, Object> map = new LinkedHashMap<>();
          for (Object key :
              keyType == Fate.class ? List.of(Fate.values()) : json.fields().keySet()) {
            map.put(key, reader.apply(json.get(name.apply(key))));
          }
          return Collections.unmodifiableMap(map);
        });
  }

  private static JsonMapping ofRecord(Class<?> type) {
    List<Field> fields = Stream.of(type.getRecordComponents()).map(Field::of).toList();
    Class<?>[] types =
        fields.stream().map(field -> field.component.getType()).toArray(Class<?>[]::new);
    Constructor<?> constructor = reflect(() -> type.getConstructor(types));
    return new JsonMapping(
        record -> {
          var json = new JsonObject();
          fields.forEach(field -> field.write(record, json));
          return json;
        },
        json -> {
          Object[] values = fields.stream().map(field -> field.read(json)).toArray();
          return reflect(() -> constructor.newInstance(values));
        });
  }

  /** A record's component, with its stored name. */
  private record Field(RecordComponent component, String name, JsonMapping mapping) {
    static Field of(RecordComponent component) {
      String key = component.getDeclaringRecord().getSimpleName() + "." + component.getName();
      String usual = component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      return new Field(
          component, NAMES.getOrDefault(key, usual), JsonMapping.of(component.getGenericType()));
    }

    void write(Object record, JsonObject json) {
      Object held = reflect(() -> component.getAccessor().invoke(record));
      Object value = held instanceof Optional<?> optional ? optional.orElse(null) : held;
      if (value == null || value.equals(ABSENT_IF.get(name))) {
        return;
      }
      if (name.equals(INLINE)) {
        json.putAll((JsonObject) mapping.writer.apply(value));
      } else {
        json.put(name, mapping.writer.apply(value));
      }
    }

    Object read(JsonValue json) {
      JsonValue own = name.equals(INLINE) ? json : json.get(name);
      if (component.getType() != Optional.class) {
        return name.equals(TRUE_IF_ABSENT) && !json.has(name) ? true : mapping.reader.apply(own);
      }
      // An optional that is inline shows by the field that has its component's name.
      boolean present = json.has(name.equals(INLINE) ? component.getName() : name);
      return present ? Optional.of(mapping.reader.apply(own)) : Optional.empty();
    }
  }

  /** A record that refuses its values throws as it would if it were called directly. */
  private static <T> T reflect(Callable<T> call) {
    try {
      return call.call();
    } catch (Exception e) {
      throw e.getCause() instanceof RuntimeException refusal
          ? refusal
          : new IllegalStateException(e);
    }
  }
}
