package opal.scenario.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import opal.net.route.PathCost;
import opal.net.route.ProbeGenerator;
import opal.net.route.Route;

/**
 * The {@code probes} section: a table of probes, a list of them, or how to generate them from
 * monitors.
 */
public sealed interface ProbeConfig {
  /** Where the probes are named, for messages. */
  String place();

  /** What shortest paths have least of, for probes and for other traffic. */
  default PathCost cost() {
    return PathCost.HOPS;
  }

  /** Whether routers spread flows over equal-cost paths. */
  default boolean ecmp() {
    return false;
  }

  /** The probes in a file. */
  record FromFile(Path file, String place) implements ProbeConfig {}

  /** The probes that the scenario lists: each one's name, with its routes. */
  record Listed(Map<Located<String>, List<Located<Route>>> probes, String place)
      implements ProbeConfig {}

  /** Which nodes are monitors. */
  enum Placement {
    ALL,
    LEAVES,
    AUTO,
    NAMED
  }

  /**
   * Probes between monitors.
   *
   * @param monitors for {@link Placement#NAMED}, their names
   * @param senders the monitors that send; empty if all do
   * @param maxHops the longest source route; absent for shortest paths
   * @param basis whether to keep only independent probes
   */
  record Generated(
      Placement placement,
      List<Located<String>> monitors,
      List<Located<String>> senders,
      ProbeGenerator.Kind kind,
      OptionalInt maxHops,
      boolean ecmp,
      OptionalInt maxPaths,
      PathCost cost,
      boolean basis,
      String place)
      implements ProbeConfig {}
}
