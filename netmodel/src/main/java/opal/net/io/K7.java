package opal.net.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import opal.net.input.Header;
import opal.net.input.TextFile;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.text.Limits;
import opal.text.Table;
import opal.text.TimeColumn;
import opal.text.Units;

/**
 * Reads a k7 connectivity trace: a line of JSON, then a table of the share of a sender's packets
 * that each receiver got, by time and radio channel. The rows of one burst of packets, here called
 * a transmission, are stamped a few seconds apart.
 */
final class K7 {
  /** The rows of one transmission lie within this time. The usual 100 packets take 10 s to send. */
  private static final long LONGEST_TRANSMISSION = 30 * Time.SECOND;

  private record Row(long time, String target, double loss) {}

  private record Sender(String node, int channel) {}

  private final Map<Sender, List<Row>> rows = new LinkedHashMap<>();
  private final Map<List<String>, List<MeasuredLoss.Sample>> samples = new LinkedHashMap<>();
  private final Map<String, Set<String>> neighbours = new HashMap<>();

  private boolean listsOutages;
  private int measurements;

  private K7() {}

  private static Optional<Header> header(TextFile file) {
    return Header.find(file, header -> header.has("datetime", "src", "dst", "pdr"));
  }

  static boolean recognises(TextFile file) {
    return header(file).isPresent();
  }

  static void read(TextFile file, TopologyBuilder builder) {
    var trace = new K7();
    var table = new Table(file, header(file).orElseThrow());
    var times = new TimeColumn(file, table, table.column("datetime"));
    trace.readRows(table, times, builder);
    times.checkStart(builder::notice);
    trace.rows.forEach((sender, heard) -> trace.addSamples(sender, heard, times.start()));
    new MeasuredLoss(trace.samples, times.span())
        .fill(
            builder,
            trace.samples.keySet().stream()
                .map(ends -> new Link(ends.get(0), ends.get(1)))
                .toList());
  }

  private void readRows(Table table, TimeColumn times, TopologyBuilder builder) {
    int source = table.column("src");
    int target = table.column("dst");
    int channel = table.column("channel", "channels");
    int delivery = table.column("pdr");
    while (table.next()) {
      long time = times.read(table);
      if (EdgeAttributes.isMissing(table.cell(delivery))
          || table.cell(source).isEmpty()
          || table.cell(target).isEmpty()) {
        builder.notice("rows without a src, dst or pdr are left out");
        continue;
      }
      Limits.check(table.place(), ++measurements, MeasuredLoss.LIMIT, "measurements");
      String from = table.text(source).intern();
      String to = table.text(target).intern();
      double loss = EdgeAttributes.complement(table.quantity(delivery, Units::fraction));
      int on =
          table.cell(channel).isEmpty()
              ? MeasuredLoss.NO_CHANNEL
              : table.parse(channel, K7::channel);
      rows.computeIfAbsent(new Sender(from, on), key -> new ArrayList<>())
          .add(new Row(time, to, loss));
      samples.computeIfAbsent(List.of(from, to), key -> new ArrayList<>());
      neighbours.computeIfAbsent(from, key -> new LinkedHashSet<>()).add(to);
      neighbours.computeIfAbsent(to, key -> new LinkedHashSet<>()).add(from);
      listsOutages |= loss == 1;
    }
  }

  private static int channel(String text) {
    long channel = Units.count(text.replaceAll("^\\[|]$", ""));
    Limits.check(channel, 1_000_000, "for a channel's number");
    return (int) channel;
  }

  /** Takes a sender's rows on one channel. A receiver that recurs begins a new transmission. */
  private void addSamples(Sender sender, List<Row> heard, long start) {
    Set<String> receivers = new HashSet<>();
    long began = 0;
    Map<Long, List<Row>> byTime =
        heard.stream()
            .collect(
                Collectors.groupingBy(row -> row.time - start, TreeMap::new, Collectors.toList()));
    for (Map.Entry<Long, List<Row>> together : byTime.entrySet()) {
      long time = together.getKey();
      if (time - began > LONGEST_TRANSMISSION
          || together.getValue().stream().map(Row::target).anyMatch(receivers::contains)) {
        addGaps(sender, receivers, began);
        receivers.clear();
      }
      began = receivers.isEmpty() ? time : began;
      for (Row row : together.getValue()) {
        receivers.add(row.target);
        add(sender, row.target, new MeasuredLoss.Sample(time, sender.channel, row.loss, false));
      }
    }
    addGaps(sender, receivers, began);
  }

  /**
   * Notes that the sender's other neighbours lost all of a transmission that some receivers heard.
   */
  private void addGaps(Sender sender, Set<String> receivers, long time) {
    if (listsOutages || receivers.isEmpty()) {
      return;
    }
    for (String neighbour : neighbours.getOrDefault(sender.node, Set.of())) {
      if (!receivers.contains(neighbour)) {
        Limits.check(++measurements, MeasuredLoss.LIMIT, "measurements");
        add(sender, neighbour, new MeasuredLoss.Sample(time, sender.channel, 1, true));
      }
    }
  }

  private void add(Sender sender, String target, MeasuredLoss.Sample sample) {
    samples.computeIfAbsent(List.of(sender.node, target), key -> new ArrayList<>()).add(sample);
  }
}
