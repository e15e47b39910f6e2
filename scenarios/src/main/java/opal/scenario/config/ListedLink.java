package opal.scenario.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.net.topology.Link;
import opal.scenario.config.yaml.Section;

/** One entry of {@code network.links}. */
record ListedLink(Link link, Optional<ErrorModelChoice> errorModel, String place) {
  static ListedLink read(Section item, LinkKeys keys) {
    keys.refuseUnusedInfidelity(item);
    var link =
        new Link(
            item.required("source", text -> text, "a node"),
            item.required("target", text -> text, "a node"));
    LinkValues values = keys.values(item, LinkKeys.ALL);
    return new ListedLink(values.on(link), values.errorModel(), item.place("error_model"));
  }

  /**
   * The entries' error models, which a topology cannot hold, as overrides. One is for both
   * directions unless the reverse is listed with another.
   */
  static List<LinkOverride> errorModels(List<ListedLink> all) {
    return all.stream()
        .filter(entry -> entry.errorModel.isPresent())
        .map(entry ->
            new LinkOverride(
                new LinkName(entry.link.source(), entry.link.target(), entry.place),
                Optional.of(
                    all.stream().anyMatch(entry::opposes)
                        ? ChangeConfig.Direction.ONE
                        : ChangeConfig.Direction.BOTH),
                new LinkValues(Map.of(), entry.errorModel)))
        .toList();
  }

  private boolean opposes(ListedLink other) {
    return link.source().equals(other.link.target())
        && link.target().equals(other.link.source())
        && !errorModel
            .map(ErrorModelChoice::written)
            .equals(other.errorModel.map(ErrorModelChoice::written));
  }
}
