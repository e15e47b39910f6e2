package opal.scenario.script;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import opal.net.input.InputException;
import opal.net.packet.ErrorModel;
import opal.net.packet.Network;

/** Builds a script's network, and what happens to it. */
public final class NetworkHelper {
  private final Keys keys;
  private final List<Consumer<Network>> hooks;

  NetworkHelper(Keys keys, List<Consumer<Network>> hooks) {
    this.keys = keys;
    this.hooks = hooks;
  }

  private NetworkHelper put(String key, Object value) {
    keys.put("network." + key, value);
    return this;
  }

  private NetworkHelper add(String key, Map<String, Object> first, Map<String, Object> rest) {
    Map<String, Object> item = new LinkedHashMap<>(new TreeMap<>(first));
    item.putAll(rest);
    keys.add(key, item);
    return this;
  }

  /** Reads the links from a topology file. */
  public NetworkHelper file(Path file) {
    return put("file", file);
  }

  /** Generates the links, as in {@code generate("star", Map.of("links", 39))}. */
  public NetworkHelper generate(String generator, Map<String, Integer> options) {
    return put("generate", Map.of(generator, options));
  }

  /** Adds a link. */
  public NetworkHelper link(String source, String target, LinkHelper link) {
    return add("network.links", Map.of("source", source, "target", target), link.attributes);
  }

  /** Sets the attributes of links that state none. */
  public NetworkHelper defaults(LinkHelper link) {
    link.attributes.forEach(this::put);
    return this;
  }

  /** Makes a link's two directions separate unknowns. */
  public NetworkHelper directed(boolean directed) {
    return put("directed", directed);
  }

  /** Adds cross traffic along a route such as {@code a>b>c}. */
  public NetworkHelper traffic(String route, TrafficHelper traffic) {
    return add("traffic", Map.of("route", route), traffic.keys);
  }

  /** Adds cross traffic along the shortest route. */
  public NetworkHelper traffic(String from, String to, TrafficHelper traffic) {
    return add("traffic", Map.of("from", from, "to", to), traffic.keys);
  }

  /** Changes a link, named as {@code a>b}, at a time. */
  public NetworkHelper change(Duration at, String link, LinkHelper to) {
    return add("changes", Map.of("at", at, "link", link), to.attributes);
  }

  /** Takes a link down at a time. */
  public NetworkHelper down(Duration at, String link) {
    return add("changes", Map.of("at", at, "link", link), Map.of("state", "down"));
  }

  /** Brings a link up at a time. */
  public NetworkHelper up(Duration at, String link) {
    return add("changes", Map.of("at", at, "link", link), Map.of("state", "up"));
  }

  /**
   * Gives each direction of a link an error model of your own. The truth for {@code mse} stays the
   * link's stated loss.
   */
  public NetworkHelper errorModel(
      String source, String target, Function<RandomGenerator, ErrorModel> maker) {
    return onStart(
        network -> network.link(source, target).forEach(channel -> channel.setErrorModel(maker)));
  }

  /** Schedules an event of your own in every run. */
  public NetworkHelper at(Duration time, Consumer<Network> event) {
    return onStart(
        network -> network.simulator().schedule(time.toNanos(), () -> event.accept(network)));
  }

  /** Calls your code with each run's network before it starts. Runs may be on different threads. */
  public NetworkHelper onStart(Consumer<Network> hook) {
    String place = Keys.caller().place();
    hooks.add(
        network -> {
          try {
            hook.accept(network);
          } catch (InputException e) {
            throw e.at(place);
          }
        });
    return this;
  }
}
