package opal.trace.log.pcap;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.text.Limits;
import opal.trace.Delivery;
import opal.trace.Recording;

/** Reads the capture of a simulated run, by its {@link Trailers}. */
final class RunCapture {
  /** The oldest probe is taken as it stands when more outcomes than these are kept. */
  private static final int MOST_PENDING = 200_000;

  private static final int ETHERNET = 14;

  private record Declared(int index, int receivers) {}

  private final TextFile file;
  private final CaptureFile frames;
  private final Recording recording;
  private final List<Declared> probes = new ArrayList<>();
  private final SequencedMap<Long, Delivery> pending = new LinkedHashMap<>();
  private ByteBuffer notes = ByteBuffer.allocate(0);
  private int trailers;
  private long awaited;
  private long longest;

  RunCapture(TextFile file, CaptureFile frames, Recording recording) {
    this.file = file;
    this.frames = frames;
    this.recording = recording;
  }

  static boolean recognises(Frame frame) {
    return trailer(frame) > 0;
  }

  /** Where a frame's trailer starts, or 0 if it has none. */
  private static int trailer(Frame frame) {
    ByteBuffer bytes = frame.bytes();
    boolean alone = (short) LinkLayer.unsigned(bytes, ETHERNET - 2) == Trailers.ALONE;
    int at = ETHERNET + (alone ? 0 : LinkLayer.unsigned(bytes, ETHERNET + 2));
    return frame.linkType() == LinkLayer.ETHERNET
            && at + Trailers.HEADER < bytes.limit()
            && bytes.getInt(at) == Trailers.MAGIC
        ? at
        : 0;
  }

  void read(Frame first) {
    try {
      for (Frame frame = first; frame != null; frame = frames.next()) {
        if (recognises(frame)) {
          take(frame.bytes().position(trailer(frame) + Integer.BYTES));
        }
      }
      // In a cut file, the last probes may have been on their way.
      long end = frames.end();
      pending.values().stream()
          .filter(each -> !frames.isCut() || each.sentAt() + 2 * longest < end)
          .forEach(recording::accept);
    } catch (InputException e) {
      throw e.at(file.name());
    }
    frames.finish();
  }

  private void take(ByteBuffer trailer) {
    if (trailer.getInt() != trailers) {
      throw changed();
    }
    if (trailers++ == 0) {
      recording.describe(trailer.get() == 1, false);
    }
    notes =
        ByteBuffer.allocate(notes.remaining() + trailer.remaining()).put(notes).put(trailer).flip();
    while (notes.remaining() > Integer.BYTES && notes.remaining() >= nextLength()) {
      byte kind = notes.get();
      if (kind == Trailers.PROBE) {
        declare();
      } else {
        outcome(kind, notes.getLong(), notes.getInt(), notes.getLong());
      }
    }
  }

  private int nextLength() {
    boolean text = notes.get(notes.position()) == Trailers.PROBE;
    int length = text ? notes.getInt(notes.position() + 1) : 0;
    if (length < 0 || length > Limits.TEXT) {
      throw changed();
    }
    return text ? 1 + Integer.BYTES + length : Trailers.OUTCOME;
  }

  private static InputException changed() {
    return new InputException(
        "frames of this run's capture have been removed or changed; replay the whole capture, or"
            + " the run's trace");
  }

  private void declare() {
    byte[] text = new byte[notes.getInt()];
    notes.get(text);
    List<String> fields = List.of(new String(text, StandardCharsets.UTF_8).split("\0", -1));
    if (fields.size() < 2) {
      throw changed();
    }
    var probe = new Probe(fields.getFirst(), fields.stream().skip(1).map(Route::parse).toList());
    Limits.check(probes.size() + 1L, Limits.PROBES, "distinct probes");
    probes.add(new Declared(recording.declare(probe), probe.receivers()));
  }

  private void outcome(byte kind, long seq, int index, long time) {
    Delivery known = pending.get(seq);
    if (kind == Trailers.SENT && index >= 0 && index < probes.size()) {
      Declared probe = probes.get(index);
      pending.put(seq, new Delivery().start(seq, probe.index, probe.receivers, time));
      awaited += probe.receivers;
    } else if (kind != Trailers.ARRIVED
        || index < 0
        || (known != null && index >= known.receivers())) {
      throw changed();
    } else if (known != null) {
      known.arrive(index, time, false);
      longest = Math.max(longest, time - known.sentAt());
    }
    while (!pending.isEmpty()
        && (awaited > MOST_PENDING || pending.firstEntry().getValue().complete())) {
      Delivery oldest = pending.pollFirstEntry().getValue();
      awaited -= oldest.receivers();
      recording.accept(oldest);
    }
  }
}
