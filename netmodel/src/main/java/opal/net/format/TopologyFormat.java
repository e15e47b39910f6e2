package opal.net.format;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.input.JsonTree;
import opal.net.input.TextFile;
import opal.net.input.XmlCursor;

/** The kinds of topology file, in the order in which a file's content is tried against them. */
enum TopologyFormat {
  GRAPHML,
  JSON,
  GML,
  DOT,
  LINKS,
  ROCKETFUEL,
  ROOFNET,
  INET,
  EDGE_LIST;

  static Optional<TopologyFormat> of(TextFile file) {
    return Stream.of(values()).filter(format -> format.recognises(file)).findFirst();
  }

  private boolean recognises(TextFile file) {
    return switch (this) {
      case GRAPHML -> XmlCursor.opens(file, "graphml");
      case JSON -> JsonTree.startsWith(file, "{");
      case GML -> Gml.recognises(file);
      case DOT -> Dot.recognises(file);
      case LINKS -> LinksTable.header(file).isPresent();
      case ROCKETFUEL -> Rocketfuel.recognises(file);
      case ROOFNET -> Roofnet.recognises(file);
      case INET -> Inet.recognises(file);
      case EDGE_LIST -> EdgeList.recognises(file);
    };
  }

  /** Fills the listing, and returns the format's name. */
  String read(TextFile file, Listing listing, RoofnetChoice choice) {
    switch (this) {
      case GRAPHML -> XmlCursor.read(file, new GraphMl(listing));
      case JSON -> {
        return NodeLinkJson.read(file, listing);
      }
      case GML -> new Gml(file, listing).read();
      case DOT -> new Dot(file, listing).read();
      case LINKS -> LinksTable.read(file, listing);
      case ROCKETFUEL -> Rocketfuel.read(file, listing);
      case ROOFNET -> Roofnet.read(file, listing, choice);
      case INET -> Inet.read(file, listing);
      case EDGE_LIST -> EdgeList.read(file, listing);
    }
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
