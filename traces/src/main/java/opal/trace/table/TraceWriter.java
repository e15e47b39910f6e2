package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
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
 * every line end {@code \n}. A long file is gzipped on other threads, to the same bytes however
 * many there are.
 *
 * <pre>{@code
 * var probe = new Probe("p", List.of(Route.parse("a>r>b")));
 * try (var writer = new TraceWriter(Path.of("trace.csv.gz"), List.of(probe), false, false)) {
 *   writer.accept(new Delivery().start(0, 0, 1, 1000).arrive(0, 2500, false));
 * }
 * }</pre>
 */
public final class TraceWriter implements DeliverySink, Closeable {
  private static final int FILE_BUFFER = 1 << 15;

  private final OutputStream out;

  /** The rows are passed on once they have this many bytes. */
  private final int buffer;

  /** The cells that are the same in every row, each with its comma. */
  private final byte[] constants;

  private final boolean qubits;

  /** By probe and receiver: the probe and route cells, encoded once for millions of rows. */
  private final List<byte[][]> labels;

  private final RowBuffer rows = new RowBuffer();
  private boolean closed;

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
    this(labels(probes), OutputFile.stream(path), FILE_BUFFER, directed, qubits, Optional.empty());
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
    this(labels(probes), OutputFile.stream(path), FILE_BUFFER, directed, true, Optional.of(model));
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
    this(labels(probes), OutputFile.decodingTo(out), 0, directed, qubits, Optional.empty());
  }

  private TraceWriter(
      List<byte[][]> labels,
      OutputStream out,
      int buffer,
      boolean directed,
      boolean qubits,
      Optional<ModelName> model)
      throws IOException {
    this.labels = labels;
    this.out = out;
    this.buffer = buffer;
    String same =
        (directed ? "1," : "")
            + model.map(name -> encode(name.model(), name.measurement()).substring(1)).orElse("");
    constants = same.getBytes(UTF_8);
    this.qubits = qubits;
    String header =
        "seq,probe,route,sent_ns,received_ns,"
            + (directed ? "directed," : "")
            + (model.isPresent() ? "model,measurement," : "")
            + (qubits ? "flipped," : "")
            + "delivered\n";
    out.write(header.getBytes(UTF_8));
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
    byte[][] label = labels.get(delivery.probe());
    int receivers = label.length;
    if (delivery.receivers() != receivers) {
      throw Require.refused(
          "the delivery's number of receivers",
          delivery.receivers(),
          receivers + ", as in its probe");
    }
    for (int receiver = 0; receiver < receivers; receiver++) {
      boolean delivered = delivery.delivered(receiver);
      rows.append(delivery.seq());
      rows.append(label[receiver]);
      time(delivery.sentAt());
      time(delivered ? delivery.receivedAt(receiver) : Delivery.UNKNOWN);
      rows.append(constants);
      if (qubits) {
        if (delivered) {
          rows.append(delivery.flipped(receiver) ? '1' : '0');
        }
        rows.append(',');
      }
      rows.append(delivered ? '1' : '0');
      rows.append('\n');
    }
    try {
      if (closed || rows.length() >= buffer) {
        rows.drainTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<byte[][]> labels(List<Probe> probes) {
    return probes.stream()
        .map(TraceWriter::encodeLabels)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** For each receiver, the text {@code ,probe,route,} that stands between a row's numbers. */
  private static byte[][] encodeLabels(Probe probe) {
    byte[][] encoded = new byte[probe.receivers()][];
    for (int receiver = 0; receiver < encoded.length; receiver++) {
      encoded[receiver] =
          encode(probe.name(), probe.routes().get(receiver).toString()).getBytes(UTF_8);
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
      rows.append(nanoseconds);
    }
    rows.append(',');
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (out) {
        rows.drainTo(out);
      }
    }
  }
}
