package opal.net.io;

import java.nio.file.Path;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.net.topology.Topology;
import opal.text.Table;

/**
 * Reads a network from a file whose format is recognised by its content: a links table, an edge
 * list, GraphML, GML, DOT, node-link JSON, Inet, Rocketfuel or Roofnet. It may be gzipped.
 *
 * <pre>{@code
 * Topology network = TopologyReader.read(Path.of("Abilene.gml"), System.err::println);
 * }</pre>
 */
public final class TopologyReader {
  private TopologyReader() {}

  /**
   * Reads a network, which is directed if the file gives the two directions of a link different
   * values.
   *
   * @param path the file
   * @param notices takes remarks on input that was accepted
   * @return the network
   * @throws InputException if the file is unreadable or malformed, or has no usable link
   */
  public static Topology read(Path path, Notices notices) {
    TopologyFile file = load(path, notices);
    return file.topology(file.differsByDirection());
  }

  /**
   * {@return what a file lists, with {@link RoofnetChoice#USUAL} for a Roofnet summary}
   *
   * @param path the file
   * @param notices takes remarks on input that was accepted
   * @throws InputException if the file is unreadable or malformed
   */
  public static TopologyFile load(Path path, Notices notices) {
    return load(path, RoofnetChoice.USUAL, notices);
  }

  /**
   * {@return what a file lists}
   *
   * @param path the file
   * @param choice which links to take if the file is a Roofnet summary
   * @param notices takes remarks on input that was accepted
   * @throws InputException if the file is unreadable or malformed
   */
  public static TopologyFile load(Path path, RoofnetChoice choice, Notices notices) {
    try (TextFile file = TextFile.open(path, notices)) {
      return load(file, choice, notices);
    }
  }

  /**
   * {@return what an open file lists} The caller closes the file.
   *
   * @param file the open file, not yet read
   * @param choice which links to take if the file is a Roofnet summary
   * @param notices takes remarks on input that was accepted
   * @throws InputException if the file is unreadable or malformed
   * @throws IllegalArgumentException if an argument is null
   */
  public static TopologyFile load(TextFile file, RoofnetChoice choice, Notices notices) {
    Require.nonNull("file", file);
    Require.nonNull("choice", choice);
    Require.nonNull("notices", notices);
    var builder = new TopologyBuilder(file.name(), notices);
    TopologyFormat format =
        TopologyFormat.of(file)
            .orElseThrow(() ->
                Table.noHeader(file, "source,target (or GraphML, GML, DOT, JSON or an edge list)"));
    String name = InputException.within(file.name(), () -> format.read(file, builder, choice));
    file.requireWhole();
    return new TopologyFile(name, builder);
  }
}
