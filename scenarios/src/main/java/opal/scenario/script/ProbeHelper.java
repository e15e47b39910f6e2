package opal.scenario.script;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.net.route.ProbeGenerator;

/** Lists a script's probes, or says how to generate them. */
public final class ProbeHelper {
  private final Keys keys;
  private final Map<String, List<String>> routes = new LinkedHashMap<>();

  ProbeHelper(Keys keys) {
    this.keys = keys;
  }

  private ProbeHelper put(String key, Object value) {
    keys.put("probes." + key, value);
    return this;
  }

  /** Reads the probes from a table. */
  public ProbeHelper file(Path file) {
    return put("file", file);
  }

  /** Adds a probe along a route such as {@code a>b>c}, or along the tree that several form. */
  public ProbeHelper add(String name, String... tree) {
    routes.put(name, List.of(tree));
    return put("routes", routes);
  }

  /** Names the monitors, or gives {@code all}, {@code leaves} or {@code auto}. */
  public ProbeHelper monitors(String... nodes) {
    return put("monitors", List.of(nodes));
  }

  /** Lets only these monitors send. */
  public ProbeHelper senders(String... nodes) {
    return put("senders", List.of(nodes));
  }

  /** Unicast, multicast or both. */
  public ProbeHelper kind(ProbeGenerator.Kind kind) {
    return put("kind", kind);
  }

  /** Uses every loop-free route up to a length, instead of the shortest. */
  public ProbeHelper sourceRouting(int maxHops) {
    return put("routing", "source").put("max_hops", maxHops);
  }

  /** Keeps only independent probes. */
  public ProbeHelper basis() {
    return put("select", "basis");
  }
}
