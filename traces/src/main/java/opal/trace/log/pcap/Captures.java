package opal.trace.log.pcap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.sim.Time;
import opal.text.Limits;
import opal.text.Names;
import opal.trace.Recording;

/** Packet captures that are read together, since a packet may be in several. */
public final class Captures implements AutoCloseable {
  private static final int MOST_FILES = 256;

  /**
   * The packets, of all captures together, that are first looked at for their clocks and their
   * flows' ends.
   */
  private static final int SAMPLE = 100_000;

  private final Recording recording;
  private final List<TextFile> files = new ArrayList<>();
  private final List<Capture> captures = new ArrayList<>();

  /** Starts with no file. */
  public Captures(Recording recording) {
    this.recording = recording;
  }

  /**
   * Takes an open capture, and closes it when this is closed. That of a simulated run holds both
   * ends of its probes, and is read at once.
   *
   * @param host the node that took it
   */
  public void add(TextFile file, Optional<String> host) {
    files.add(file);
    Limits.check(file.name(), files.size(), MOST_FILES, "captures; join each host's with mergecap");
    var frames = new CaptureFile(file);

    Frame first = frames.next();
    if (first != null && RunCapture.recognises(first)) {
      if (host.isPresent()) {
        throw new InputException(
            file.name(), "it names its own senders; leave out " + host.get() + "=");
      }
      new RunCapture(file, frames, recording).read(first);
    } else {
      recording.describe(false, false);
      captures.add(new Capture(file, frames, first, host, recording));
    }
  }

  /** Reads the captures that were added. */
  public void finish() {
    if (captures.isEmpty()) {
      return;
    }
    int compared =
        captures.stream()
            .flatMap(capture -> sample(capture).stream())
            .filter(packet -> !packet.whole())
            .mapToInt(packet -> packet.payload().length)
            .min()
            .orElse(Packet.COMPARED);
    alignClocks(compared);
    var matcher = new Matcher(captures, compared);
    matcher.preview(this::sample);
    matcher.read();
    captures.forEach(Capture::finish);
    String names = Names.some(captures.stream().map(each -> each.file.name()).toList(), 3);
    matcher
        .lateMatches
        .check(names)
        .ifPresent(notice -> files.getFirst().notices().add(names + ": " + notice));
    if (captures.stream().allMatch(capture -> capture.log.isEmpty())
        && matcher.leftOut().isEmpty()) {
      files.getFirst().notices().add(names + ": found no ICMP echo and no unicast UDP");
    }
    matcher.leftOut().forEach(notice -> files.getFirst().notices().add(names + ": " + notice));
  }

  private Collection<Packet> sample(Capture capture) {
    return capture.peek(SAMPLE / captures.size());
  }

  /**
   * Packets are matched only within seconds, so a clock that is further out is first set by the
   * packets that its capture shares with earlier ones. Delays still go by the clocks as they are.
   */
  private void alignClocks(int compared) {
    Map<Packet.Key, Long> seen = new HashMap<>();
    for (Capture capture : captures) {
      Map<Packet.Key, Long> own = new HashMap<>();
      sample(capture).forEach(packet -> own.putIfAbsent(packet.key(compared), packet.time()));
      long[] leads =
          own.entrySet().stream()
              .filter(each -> seen.containsKey(each.getKey()))
              .mapToLong(each -> each.getValue() - seen.getOrDefault(each.getKey(), 0L))
              .sorted()
              .toArray();
      boolean apart = leads.length > 0 && Math.abs(leads[leads.length / 2]) > Time.SECOND;
      capture.lead = apart ? leads[leads.length / 2] : 0;
      own.forEach((key, time) -> seen.putIfAbsent(key, time - capture.lead));
    }
  }

  @Override
  public void close() {
    files.forEach(TextFile::close);
  }
}
