package opal.net.io;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.input.TextFile;
import opal.text.JsonReader;
import opal.text.XmlCursor;

/** The kinds of topology file, in the order in which a file's content is tried against them. */
enum TopologyFormat {
  K7_TRACE,
  GRAPHML,
  JSON,
  GML,
  DOT,
  LOSS_TABLE,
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
      case JSON -> JsonReader.startsWith(file, "{");
      case GML -> Gml.recognises(file);
      case DOT -> Dot.recognises(file);
      case K7_TRACE -> K7.recognises(file);
      case LOSS_TABLE -> LossTable.recognises(file);
      case LINKS -> LinksTable.header(file).isPresent();
      case ROCKETFUEL -> Rocketfuel.recognises(file);
      case ROOFNET -> Roofnet.recognises(file);
      case INET -> Inet.recognises(file);
      case EDGE_LIST -> EdgeList.recognises(file);
    };
  }

  /** Fills the builder, and returns the format's name. */
  String read(TextFile file, TopologyBuilder builder, RoofnetChoice choice) {
    switch (this) {
      case GRAPHML -> XmlCursor.read(file, new GraphMl(builder));
      case JSON -> {
        return NodeLinkJson.read(file, builder);
      }
      case GML -> new Gml(file, builder).read();
      case DOT -> new Dot(file, builder).read();
      case K7_TRACE -> {
        K7.read(file, builder);
        return "k7";
      }
      case LOSS_TABLE -> LossTable.read(file, builder);
      case LINKS -> LinksTable.read(file, builder);
      case ROCKETFUEL -> Rocketfuel.read(file, builder);
      case ROOFNET -> Roofnet.read(file, builder, choice);
      case INET -> Inet.read(file, builder);
      case EDGE_LIST -> EdgeList.read(file, builder);
    }
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
