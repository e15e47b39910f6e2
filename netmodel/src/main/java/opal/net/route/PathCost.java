package opal.net.route;

import java.util.Arrays;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Numbers;

/** What a shortest path has least of. */
public enum PathCost {
  /** Links crossed. */
  HOPS,
  /** The sum of the links' weights, as in OSPF and IS-IS. */
  WEIGHT,
  /** The sum of the links' propagation delays. */
  DELAY;

  /** A link that costs nothing is given this share of the least other cost, so no loop is free. */
  private static final double NEARLY_FREE = 1e-6;

  /** The cost of each link, above 0. */
  double[] of(Topology topology) {
    double[] costs = topology.links().stream().mapToDouble(this::of).toArray();
    double least = Arrays.stream(costs).filter(cost -> cost > 0).min().orElse(1);
    return Arrays.stream(costs).map(cost -> cost > 0 ? cost : least * NEARLY_FREE).toArray();
  }

  private double of(Link link) {
    return switch (this) {
      case HOPS -> 1;
      case WEIGHT -> {
        if (link.get(Attribute.WEIGHT) < 0) {
          throw new InputException(
              "the link "
                  + link
                  + " has the weight "
                  + Numbers.exact(link.get(Attribute.WEIGHT))
                  + ", but shortest paths need weights of at least 0");
        }
        yield link.get(Attribute.WEIGHT);
      }
      case DELAY -> link.get(Attribute.DELAY);
    };
  }
}
