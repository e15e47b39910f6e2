package opal.scenario.script;

import java.nio.file.Path;
import java.util.List;
import opal.net.route.PathCost;
import opal.net.route.ProbeGenerator;

/**
 * Lists a script's probes, or says how to generate them. Values are checked when the script runs.
 *
 * <pre>{@code
 * script.probes().monitors("leaves").kind(ProbeGenerator.Kind.UNICAST).basis();
 * }</pre>
 */
public final class ProbeHelper {
  private final Keys keys;

  ProbeHelper(Keys keys) {
    this.keys = keys;
  }

  private ProbeHelper put(String key, Object value) {
    keys.put("probes." + key, value);
    return this;
  }

  /**
   * Reads the probes from a table.
   *
   * @param file in the format of a scenario's {@code probes.file}
   * @return this helper
   */
  public ProbeHelper file(Path file) {
    return put("file", file);
  }

  /**
   * Adds a probe along a route such as {@code a>b>c}, or along the tree that several form.
   *
   * @param name the probe's name; an earlier probe of that name is replaced
   * @param tree one route, or several from one sender for a multicast probe
   * @return this helper
   */
  public ProbeHelper add(String name, String... tree) {
    keys.putEntry("probes.routes", name, List.of(tree));
    return this;
  }

  /**
   * Sets the nodes between which probes are generated.
   *
   * @param nodes their names, or one of {@code all}, {@code leaves} and {@code auto}
   * @return this helper
   */
  public ProbeHelper monitors(String... nodes) {
    return put("monitors", List.of(nodes));
  }

  /**
   * Lets only some monitors send.
   *
   * @param nodes their names
   * @return this helper
   */
  public ProbeHelper senders(String... nodes) {
    return put("senders", List.of(nodes));
  }

  /**
   * Sets which probes are generated.
   *
   * @param kind unicast, multicast, both, or round trips
   * @return this helper
   */
  public ProbeHelper kind(ProbeGenerator.Kind kind) {
    return put("kind", kind);
  }

  /**
   * Uses every loop-free route up to a length, instead of the shortest.
   *
   * @param maxHops the greatest length, in hops
   * @return this helper
   */
  public ProbeHelper sourceRouting(int maxHops) {
    return put("routing", "source").put("max_hops", maxHops);
  }

  /**
   * Makes each equal-cost shortest path a probe, or a subset of them where they are many.
   *
   * @return this helper
   */
  public ProbeHelper ecmp() {
    return put("routing", "ecmp");
  }

  /**
   * Makes each equal-cost shortest path a probe, up to a number.
   *
   * @param maxPaths the size of the subset that is probed if there are more paths
   * @return this helper
   */
  public ProbeHelper ecmp(int maxPaths) {
    return ecmp().put("max_paths", maxPaths);
  }

  /**
   * Sets what a shortest path has least of.
   *
   * @param cost hops, weight or delay
   * @return this helper
   */
  public ProbeHelper shortestBy(PathCost cost) {
    return put("shortest_by", cost);
  }

  /**
   * Keeps only linearly independent probes, which identify as much as all do.
   *
   * @return this helper
   */
  public ProbeHelper basis() {
    return put("select", "basis");
  }
}
