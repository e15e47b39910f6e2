package opal.net.io;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/**
 * The loss of a network's links through time, as a k7 file or a table of {@code
 * time,source,target,loss} gives it. It is immutable. A measurement holds until the next one of its
 * link, and the first also holds before its time.
 *
 * <p>Where a link was measured on several radio channels, its loss is the mean of the latest
 * measurement on each, which is what a sender that hops evenly over them would meet.
 *
 * <pre>{@code
 * TopologyFile file = TopologyReader.load(Path.of("site.k7.gz"), System.err::println);
 * LossSeries loss = file.measured().orElseThrow().direction("0", "18").orElseThrow();
 * double afterAnHour = loss.at(3600 * Time.SECOND);
 * }</pre>
 */
public final class MeasuredLoss {
  /** The most measurements that a file may hold. */
  static final int LIMIT = 2_000_000;

  /** The channel of a measurement that names none. */
  static final int NO_CHANNEL = -1;

  /**
   * One measurement of one direction.
   *
   * @param gap whether it stands for a row that is missing
   */
  record Sample(long time, int channel, double loss, boolean gap) {}

  private final Map<List<String>, List<Sample>> byEnds;
  private final long end;

  /** Takes the measurements by source and target. */
  MeasuredLoss(Map<List<String>, List<Sample>> byEnds, long end) {
    this.byEnds = byEnds;
    this.end = end;
  }

  private Stream<Sample> samples() {
    return byEnds.values().stream().flatMap(List::stream);
  }

  private MeasuredLoss keeping(Predicate<Sample> wanted) {
    Map<List<String>, List<Sample>> kept = new LinkedHashMap<>();
    byEnds.forEach((ends, samples) -> kept.put(ends, samples.stream().filter(wanted).toList()));
    return new MeasuredLoss(kept, end);
  }

  /** {@return the time of the file's last measurement, in nanoseconds} */
  public long end() {
    return end;
  }

  /** {@return the radio channels that were measured, in order; none for a table} */
  public List<Integer> channels() {
    return samples()
        .map(Sample::channel)
        .filter(channel -> channel != NO_CHANNEL)
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * {@return the measurements on some channels alone}
   *
   * @param channels the channels to keep
   */
  public MeasuredLoss onChannels(Set<Integer> channels) {
    return keeping(sample -> channels.contains(sample.channel));
  }

  /**
   * {@return how many measurements are gaps} A k7 file that has no row of zero delivery leaves out
   * a receiver that heard nothing. So where others heard a sender, a neighbour without a row is
   * taken to have lost every packet.
   */
  public long gaps() {
    return samples().filter(Sample::gap).count();
  }

  /**
   * {@return the measurements without the {@link #gaps}, so that the value before each holds on}
   */
  public MeasuredLoss withoutGaps() {
    return keeping(sample -> !sample.gap);
  }

  /**
   * {@return the loss from one node to another, if it was measured}
   *
   * @param source the sender
   * @param target the receiver
   */
  public Optional<LossSeries> direction(String source, String target) {
    Map<Integer, TreeMap<Long, Double>> byChannel =
        byEnds.getOrDefault(List.of(source, target), List.of()).stream()
            .collect(
                Collectors.groupingBy(
                    Sample::channel,
                    TreeMap::new,
                    Collectors.groupingBy(
                        Sample::time, TreeMap::new, Collectors.averagingDouble(Sample::loss))));
    // A measurement that names no channel holds for all of them.
    TreeMap<Long, Double> all = byChannel.size() > 1 ? byChannel.remove(NO_CHANNEL) : null;
    if (all != null) {
      byChannel.values().forEach(losses -> all.forEach(losses::putIfAbsent));
    }
    return mean(byChannel.values().stream().map(LossSeries::of).toList());
  }

  /**
   * {@return the loss of a link, if either of its directions was measured} An undirected link has
   * the mean of the two. A direction that was not measured is like its reverse.
   *
   * @param link the link, of which only the nodes matter
   * @param directed whether it serves one direction only
   */
  public Optional<LossSeries> of(Link link, boolean directed) {
    Optional<LossSeries> forward = direction(link.source(), link.target());
    return directed && forward.isPresent()
        ? forward
        : mean(
            Stream.concat(forward.stream(), direction(link.target(), link.source()).stream())
                .toList());
  }

  private static Optional<LossSeries> mean(List<LossSeries> parts) {
    return parts.isEmpty() ? Optional.empty() : Optional.of(LossSeries.mean(parts));
  }

  /** Whether both directions of some link were measured, and ever differ. */
  boolean differsByDirection() {
    for (List<String> ends : byEnds.keySet()) {
      Optional<LossSeries> forward = direction(ends.get(0), ends.get(1));
      Optional<LossSeries> back = direction(ends.get(1), ends.get(0));
      if (forward.isPresent() && back.isPresent() && !forward.get().sameAs(back.get())) {
        return true;
      }
    }
    return false;
  }

  /** Gives a builder these measurements, and the links with their mean loss over the whole time. */
  void fill(TopologyBuilder builder, Collection<Link> links) {
    for (Link link : links) {
      builder.add(
          link.with(
              Attribute.LOSS,
              direction(link.source(), link.target())
                  .map(series -> series.meanUntil(end))
                  .orElse(Double.NaN)));
    }
    builder.fromBothEnds(false);
    builder.measured(this);
  }
}
