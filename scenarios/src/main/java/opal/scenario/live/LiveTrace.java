package opal.scenario.live;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.scenario.experiment.AtomicFile;
import opal.trace.Delivery;
import opal.trace.DeliverySink;
import opal.trace.Recording;
import opal.trace.table.TraceReader;
import opal.trace.table.TraceWriter;

/**
 * The trace of a live run. Each round is appended as a gzip member of its own, so the file can be
 * read at any time, and a crash costs at most the round that was being written.
 */
final class LiveTrace implements DeliverySink, Closeable {
  private static final int BUFFER = 1 << 20;

  private final Path file;
  private final List<Probe> probes;
  private final StringWriter rows = new StringWriter();
  private final TraceWriter writer;
  private final OutputStream out;

  /** Starts a trace beside the file, which stays as it is until {@link #replaceEarlier}. */
  LiveTrace(Path file, List<Probe> probes, boolean directed) throws IOException {
    this.file = file;
    this.probes = probes;
    writer = new TraceWriter(rows, probes, directed, false);
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    out = Files.newOutputStream(AtomicFile.part(file));
  }

  /** Passes on the records of an earlier trace in the file, if there is one. */
  void readEarlier(DeliverySink earlier, Notices notices) {
    if (Files.exists(file)) {
      try (TextFile text = TextFile.open(file, notices)) {
        TraceReader.read(text, new Earlier(earlier));
      }
    }
  }

  /**
   * Puts this trace in the file's place. An earlier one is written anew and not appended to, since
   * a member that a crash cut off would hide all that came after it.
   */
  void replaceEarlier() {
    flush();
    try {
      Files.move(AtomicFile.part(file), file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds a record, which the next {@link #flush} writes at the latest. */
  @Override
  public void accept(Delivery delivery) {
    writer.accept(delivery);
    if (rows.getBuffer().length() > BUFFER) {
      flush();
    }
  }

  void flush() {
    if (rows.getBuffer().isEmpty()) {
      return;
    }
    try {
      var member = new ByteArrayOutputStream();
      try (var packer = new FastGzip(member)) {
        packer.write(rows.toString().getBytes(StandardCharsets.UTF_8));
      }
      rows.getBuffer().setLength(0);
      member.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (out) {
      flush();
    }
    Files.deleteIfExists(AtomicFile.part(file));
  }

  /** The default level would take more time than all else that is done with a record. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  /** Takes an earlier trace, whose probes must be among this run's. */
  private final class Earlier implements Recording {
    private final DeliverySink sink;
    private final Map<List<Route>, Integer> byRoute = new HashMap<>();
    private final Map<List<Object>, Integer> byNameAndRoute = new HashMap<>();

    Earlier(DeliverySink sink) {
      this.sink = sink;
      for (int probe = 0; probe < probes.size(); probe++) {
        byRoute.putIfAbsent(probes.get(probe).routes(), probe);
        byNameAndRoute.put(List.of(probes.get(probe).name(), probes.get(probe).routes()), probe);
      }
    }

    @Override
    public void describe(boolean directed, boolean qubits) {
      if (directed || qubits) {
        throw new InputException("this is not the trace of a live run");
      }
    }

    @Override
    public int declare(Probe probe) {
      Integer index =
          byNameAndRoute.getOrDefault(
              List.of(probe.name(), probe.routes()), byRoute.get(probe.routes()));
      if (index == null) {
        throw new InputException(
            "this scenario has no round trip "
                + probe.describe()
                + "; going on needs the scenario that began the run");
      }
      return index;
    }

    @Override
    public void accept(Delivery delivery) {
      if (delivery.sentAt() == Delivery.UNKNOWN) {
        throw new InputException("a row of a live run's trace has no time");
      }
      sink.accept(delivery);
    }

    @Override
    public void count(int probe, long time, long sent, long received) {
      throw new IllegalStateException("a trace holds no totals");
    }

    @Override
    public Optional<Route> route(String source, String target) {
      return Optional.empty();
    }
  }
}
