package opal.trace.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.trace.Delivery;
import opal.trace.DeliverySink;
import opal.trace.ModelName;

/**
 * Streams deliveries to a trace table, one row per receiver. A run with directed links or qubits
 * adds the column {@code directed} or {@code flipped}, and may add {@code model} and {@code
 * measurement}, so that the file is enough to replay it. The file is CSV in UTF-8. {@link
 * TraceReader} reads names back as written, except that it trims them, composes accents and makes
 * every line end {@code \n}.
 *
 * <pre>{@code
 * var probe = new Probe("p", List.of(Route.parse("a>r>b")));
 * try (var writer = new TraceWriter(Path.of("trace.csv.gz"), List.of(probe), false, false)) {
 *   writer.accept(new Delivery().start(0, 0, 1, 1000).arrive(0, 2500, false));
 * }
 * }</pre>
 */
public final class TraceWriter implements DeliverySink, Closeable {
  private final Writer out;

  /** The cells that are the same in every row, each with its comma. */
  private final String constants;

  private final boolean qubits;

  /** By probe and receiver: the probe and route cells, encoded once for millions of rows. */
  private final List<String[]> labels;

  private final StringBuilder row = new StringBuilder();

  /**
   * Creates the file, gzipped if its name ends in {@code .gz}, and writes the header.
   *
   * @param path the file, which is replaced if it exists
   * @param probes the probes that deliveries name by index
   * @param directed whether each direction is a link of its own
   * @param qubits whether the packets are qubits
   * @throws IOException if the file cannot be written
   */
  public TraceWriter(Path path, List<Probe> probes, boolean directed, boolean qubits)
      throws IOException {
    this(labels(probes), OutputFile.create(path), directed, qubits, Optional.empty());
  }

  /**
   * Creates a trace of qubits, in which every row names the model that they were measured under.
   *
   * @param path the file, which is replaced if it exists, and gzipped if its name ends in {@code
   *     .gz}
   * @param probes the probes that deliveries name by index
   * @param directed whether each direction is a link of its own
   * @param model the model
   * @throws IOException if the file cannot be written
   */
  public TraceWriter(Path path, List<Probe> probes, boolean directed, ModelName model)
      throws IOException {
    this(labels(probes), OutputFile.create(path), directed, true, Optional.of(model));
  }

  /**
   * Writes the header to a stream.
   *
   * @param out the stream, which {@link #close} closes
   * @param probes the probes that deliveries name by index
   * @param directed whether each direction is a link of its own
   * @param qubits whether the packets are qubits
   * @throws IOException if the stream cannot be written
   */
  public TraceWriter(Writer out, List<Probe> probes, boolean directed, boolean qubits)
      throws IOException {
    this(labels(probes), out, directed, qubits, Optional.empty());
  }

  private TraceWriter(
      List<String[]> labels,
      Writer out,
      boolean directed,
      boolean qubits,
      Optional<ModelName> model)
      throws IOException {
    this.labels = labels;
    this.out = out;
    constants =
        (directed ? "1," : "")
            + model.map(name -> encode(name.model(), name.measurement()).substring(1)).orElse("");
    this.qubits = qubits;
    out.write(
        "seq,probe,route,sent_ns,received_ns,"
            + (directed ? "directed," : "")
            + (model.isPresent() ? "model,measurement," : "")
            + (qubits ? "flipped," : "")
            + "delivered\n");
  }

  /**
   * Adds a probe that later deliveries may name, such as one on a route that has changed.
   *
   * @param probe the probe
   * @return its index
   */
  public int declare(Probe probe) {
    labels.add(encodeLabels(probe));
    return labels.size() - 1;
  }

  /**
   * Writes one row for each receiver.
   *
   * @param delivery the record of one packet
   * @throws IllegalArgumentException if its probe is unknown, or has another number of receivers
   * @throws UncheckedIOException if the file cannot be written
   */
  @Override
  public void accept(Delivery delivery) {
    Require.index("the delivery's probe", delivery.probe(), labels.size());
    int receivers = labels.get(delivery.probe()).length;
    if (delivery.receivers() != receivers) {
      throw Require.refused(
          "the delivery's number of receivers",
          delivery.receivers(),
          receivers + ", as in its probe");
    }
    row.setLength(0);
    for (int receiver = 0; receiver < delivery.receivers(); receiver++) {
      boolean delivered = delivery.delivered(receiver);
      row.append(delivery.seq()).append(labels.get(delivery.probe())[receiver]);
      time(delivery.sentAt());
      time(delivered ? delivery.receivedAt(receiver) : Delivery.UNKNOWN);
      row.append(constants);
      if (qubits) {
        row.append(!delivered ? "," : delivery.flipped(receiver) ? "1," : "0,");
      }
      row.append(delivered ? "1\n" : "0\n");
    }
    try {
      out.append(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String[]> labels(List<Probe> probes) {
    return probes.stream()
        .map(TraceWriter::encodeLabels)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** For each receiver, the text {@code ,probe,route,} that stands between a row's numbers. */
  private static String[] encodeLabels(Probe probe) {
    String[] encoded = new String[probe.receivers()];
    for (int receiver = 0; receiver < encoded.length; receiver++) {
      encoded[receiver] = encode(probe.name(), probe.routes().get(receiver).toString());
    }
    return encoded;
  }

  /** Two cells as CSV, with a comma before and after them. */
  private static String encode(String first, String second) {
    var line = new StringWriter();
    OutputFile.csv(line).writeRecord("", first, second, "");
    return line.toString().stripTrailing();
  }

  private void time(long nanoseconds) {
    if (nanoseconds != Delivery.UNKNOWN) {
      row.append(nanoseconds);
    }
    row.append(',');
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
