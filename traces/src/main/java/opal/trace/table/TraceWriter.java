package opal.trace.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import opal.net.route.Probe;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * Streams deliveries to a trace table, one row per receiver. A run with directed links or qubits
 * adds the column {@code directed} or {@code flipped}, so that the file is enough to replay it.
 */
public final class TraceWriter implements DeliverySink, Closeable {
  private final Writer out;
  private final boolean directed;
  private final boolean qubits;

  /** By probe and receiver: the probe and route cells, encoded once for millions of rows. */
  private final String[][] labels;

  private final StringBuilder row = new StringBuilder();

  /** Creates the file, gzipped if its name ends in {@code .gz}, and writes the header. */
  public TraceWriter(Path path, List<Probe> probes, boolean directed, boolean qubits)
      throws IOException {
    this.directed = directed;
    this.qubits = qubits;
    labels =
        probes.stream()
            .map(
                probe ->
                    probe.routes().stream()
                        .map(
                            route ->
                                ","
                                    + OutputFile.cell(probe.name())
                                    + ","
                                    + OutputFile.cell(route.toString())
                                    + ",")
                        .toArray(String[]::new))
            .toArray(String[][]::new);
    out = OutputFile.create(path);
    out.write(
        "seq,probe,route,sent_ns,received_ns,"
            + (directed ? "directed," : "")
            + (qubits ? "flipped," : "")
            + "delivered\n");
  }

  @Override
  public void accept(Delivery delivery) {
    row.setLength(0);
    for (int receiver = 0; receiver < delivery.receivers(); receiver++) {
      boolean delivered = delivery.delivered(receiver);
      row.append(delivery.seq()).append(labels[delivery.probe()][receiver]);
      time(delivery.sentAt());
      time(delivered ? delivery.receivedAt(receiver) : Delivery.UNKNOWN);
      if (directed) {
        row.append("1,");
      }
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
