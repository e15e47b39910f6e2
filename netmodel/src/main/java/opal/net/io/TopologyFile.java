package opal.net.io;

import java.util.List;
import java.util.Optional;
import opal.net.input.Notices;
import opal.net.internal.Require;
import opal.net.topology.Link;
import opal.net.topology.Topology;

/**
 * What a topology file lists, before it is made a network. {@link TopologyReader#load} gives one.
 */
public final class TopologyFile {
  private final String format;
  private final TopologyBuilder listed;

  TopologyFile(String format, TopologyBuilder listed) {
    this.format = format;
    this.listed = listed;
  }

  /**
   * Takes links from a source other than a file.
   *
   * @param place what messages call that source
   * @param links the links, which may repeat
   * @param notices takes remarks on input that was accepted
   * @return the links as if a file had listed them
   * @throws IllegalArgumentException if an argument is null
   */
  public static TopologyFile of(String place, List<Link> links, Notices notices) {
    Require.nonNull("place", place);
    Require.nonNull("links", links);
    Require.nonNull("notices", notices);
    var builder = new TopologyBuilder(place, notices);
    links.forEach(builder::add);
    return new TopologyFile("links", builder);
  }

  /** {@return the name of the file's format, as {@code opal inspect} prints it} */
  public String format() {
    return format;
  }

  /** {@return the number of nodes in the file, linked or not} */
  public int nodes() {
    return listed.nodes();
  }

  /** {@return the number of distinct pairs of nodes that the file links} */
  public int links() {
    return listed.links();
  }

  /** {@return the number of connected components, counting each node without links as one} */
  public int components() {
    return listed.components();
  }

  /** {@return whether it has a link to make a network of} */
  public boolean usable() {
    return listed.usable();
  }

  /** {@return whether it gives the two directions of some link different attributes} */
  public boolean differsByDirection() {
    return listed.differsByDirection()
        || measured().filter(MeasuredLoss::differsByDirection).isPresent();
  }

  /**
   * {@return the links' loss through time, if the file gives it} The links themselves then state
   * its mean.
   */
  public Optional<MeasuredLoss> measured() {
    return listed.measured();
  }

  /**
   * Makes the network, with a notice of each change to what is listed. Self-loops and nodes without
   * links are left out, and records of one link are merged by their mean. When directed, a link
   * that is listed one way only gets a reverse like itself.
   *
   * @param directed whether each direction is a link of its own
   * @return the network
   * @throws opal.net.input.InputException if the file has no usable link, or too many
   */
  public Topology topology(boolean directed) {
    return listed.topology(directed);
  }

  /**
   * Makes the network as {@link #topology} does, but names nodes by their ids and not their labels.
   *
   * @param directed whether each direction is a link of its own
   * @return the network, or nothing if the file labels no node
   * @throws opal.net.input.InputException if the file has no usable link, or too many
   */
  public Optional<Topology> byIds(boolean directed) {
    return listed.labelled() ? Optional.of(listed.byIds(directed)) : Optional.empty();
  }

  /**
   * Keeps parallel links apart from now on, as the members of a {@linkplain
   * opal.net.topology.Bundles bundle}, in place of merging them. Members are numbered from 1 in the
   * file's order. Where a file lists both directions, the first record of one goes with the first
   * of the other, and so on.
   *
   * @return this file
   */
  public TopologyFile keepParallel() {
    listed.keepParallel();
    return this;
  }
}
