package opal.scenario.config;

import java.util.List;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.net.topology.Bundles;
import opal.net.topology.Topology;
import opal.text.Names;

/** A link as a scenario names it: {@code a>b}. */
public record LinkName(String from, String to, String place) {
  static LinkName parse(String text, String place) {
    Route route = InputException.within(place, () -> Route.parse(text));
    if (route.hops() != 1) {
      throw new InputException(place, Names.quote(text) + " is not one link; write it as a>b");
    }
    return new LinkName(route.source(), route.nodes().get(1), place);
  }

  LinkName reversed() {
    return new LinkName(Bundles.node(to), Bundles.end(from, Bundles.member(to)), place);
  }

  /** The link's index, or an {@link InputException} at its place. */
  public int on(Topology topology) {
    return InputException.within(place, () -> topology.requireLink(from, to));
  }

  @Override
  public String toString() {
    return new Route(List.of(from, to)).toString();
  }
}
