package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.internal.Incidence;
import opal.net.route.EqualCostPaths;
import opal.net.route.Route;
import opal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Flows whose path is not known, each with the paths that it may have taken. All of a flow's paths
 * are taken as equally likely.
 */
final class FlowPaths {
  static final FlowPaths NONE = new FlowPaths();

  /** The paths of all flows may have this many hops together, which take about a gigabyte. */
  private static final long MOST_HOPS = 100_000_000;

  /**
   * Links that the same flows may cross, as a switch's uplinks are, and the indices of those flows.
   */
  @SuppressWarnings("ArrayRecordComponent") // The sampler's inner loops read the arrays.
  record Twins(int[] links, int[] flows) {}

  private final List<UnroutedFlow> flows;
  private final @Nullable EqualCostPaths routing;

  /** By flow and path, the links. Flows between the same nodes share their paths. */
  private final int[][][] paths;

  private final List<int[][]> distinct;
  final List<Twins> twins = new ArrayList<>();

  private FlowPaths() {
    flows = List.of();
    routing = null;
    paths = new int[0][][];
    distinct = List.of();
  }

  FlowPaths(int links, EqualCostPaths routing, List<UnroutedFlow> given) {
    this.routing = routing;
    flows = given.stream().filter(flow -> flow.sent() > 0).toList();
    paths = new int[flows.size()][][];
    Map<List<String>, int[][]> byEnds = new LinkedHashMap<>();
    long hops = 0;
    for (int f = 0; f < paths.length; f++) {
      String source = flows.get(f).source();
      String target = flows.get(f).target();
      paths[f] = byEnds.get(List.of(source, target));
      if (paths[f] == null) {
        long count = Math.min(MOST_HOPS + 1, routing.count(source, target));
        if (count == 0) {
          throw new InputException("the network has no route from " + source + " to " + target);
        }
        hops += count * routing.links(source, target, 0).length;
        Limits.check(hops, MOST_HOPS, "hops on the paths that the flows may have taken");
        paths[f] = new int[(int) count][];
        Arrays.setAll(paths[f], index -> routing.links(source, target, index));
        byEnds.put(List.of(source, target), paths[f]);
      }
    }
    distinct = List.copyOf(byEnds.values());
    findTwins(links);
  }

  private void findTwins(int links) {
    List<int[]> reach =
        Arrays.stream(paths)
            .map(own -> Arrays.stream(own).flatMapToInt(Arrays::stream).distinct().toArray())
            .toList();
    int[][] flowsOver = Incidence.byLink(links, reach.size(), reach::get);
    Confounding.twins(links, reach.stream())
        .forEach(set -> twins.add(new Twins(set, flowsOver[set[0]])));
  }

  int size() {
    return paths.length;
  }

  int[][] of(int flow) {
    return paths[flow];
  }

  Stream<int[]> allPaths() {
    return distinct.stream().flatMap(Arrays::stream);
  }

  /** For each pair of nodes that has a flow, the links of all its paths together. */
  Stream<int[]> crossingsOfEach() {
    return distinct.stream().map(own -> Arrays.stream(own).flatMapToInt(Arrays::stream).toArray());
  }

  Route route(int flow, int path) {
    return Objects.requireNonNull(routing)
        .path(flows.get(flow).source(), flows.get(flow).target(), path);
  }

  double sent(int flow) {
    return (double) flows.get(flow).sent();
  }

  double lost(int flow) {
    return (double) (flows.get(flow).sent() - flows.get(flow).received());
  }

  /**
   * For each link, the sure crossings that would be as likely as the flows to show a fault of some
   * attenuation. A flow that may have gone another way counts for little, however long it is.
   */
  double[] equivalentCrossings(int links, double discount, double attenuation) {
    double[] crossings = new double[links];
    int[] pathsOver = new int[links];
    for (int flow = 0; flow < paths.length; flow++) {
      for (int[] path : paths[flow]) {
        for (int link : path) {
          pathsOver[link]++;
        }
      }
      double sent = sent(flow) / discount;
      double shown = RouteCount.loss(sent * attenuation);
      for (int[] path : paths[flow]) {
        for (int link : path) {
          if (pathsOver[link] > 0) {
            crossings[link] +=
                pathsOver[link] == paths[flow].length
                    ? sent
                    : -StrictMath.log1p(-shown * pathsOver[link] / paths[flow].length)
                        / attenuation;
            pathsOver[link] = 0;
          }
        }
      }
    }
    return crossings;
  }
}
