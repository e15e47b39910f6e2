package opal.trace.log;

import java.nio.file.Path;
import java.util.Optional;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.text.Advice;
import opal.text.Table;
import opal.text.XmlCursor;
import opal.trace.Recording;
import opal.trace.log.hop.HopReports;
import opal.trace.log.pcap.Captures;
import opal.trace.log.scan.LogRecorder;
import opal.trace.log.traceroute.Atlas;
import opal.trace.table.CountsReader;
import opal.trace.table.TraceReader;

/**
 * The formats of recorded probes, and the reader of any of them. A file's format is recognised by
 * its content. This prints the totals in a table of counts:
 *
 * <pre>{@code
 * Recording printer = new Recording() {
 *   public void describe(boolean directed, boolean qubits) {}
 *   public int declare(Probe probe) { return 0; }
 *   public void accept(Delivery delivery) {}
 *   public void count(int probe, long time, long sent, long received) {
 *     System.out.println(received + " of " + sent);
 *   }
 *   public Optional<Route> route(String source, String target) { return Optional.empty(); }
 * };
 * RecordedProbes.read(Path.of("counts.csv"), Optional.empty(), printer, System.err::println);
 * }</pre>
 */
public enum RecordedProbes {
  /** A table with a row per packet and receiver, as {@link opal.trace.table.TraceWriter} writes. */
  TRACE,
  /** A table of the packets sent and received on each route. */
  COUNTS,
  /** The XML of ns-3's FlowMonitor. */
  FLOWMONITOR,
  /** The output of {@code mtr --json}. */
  MTR_JSON,
  /** The text output of mtr. */
  MTR,
  /** The output of ping on Unix systems. */
  PING,
  /** The output of fping. */
  FPING,
  /** The output of ping on Windows. */
  WINDOWS_PING,
  /** The output of {@code mtr --csv}. */
  MTR_CSV,
  /** The output of {@code mtr --xml}. */
  MTR_XML,
  /** The text that WinMTR exports. */
  WINMTR,
  /** The output of traceroute, tracepath, tracert or pathping. */
  TRACEROUTE,
  /** The results of RIPE Atlas's pings and traceroutes, as a JSON array or one on each line. */
  ATLAS,
  /** A packet capture in tcpdump's format. */
  PCAP,
  /** A packet capture in Wireshark's format. */
  PCAPNG;

  /**
   * {@return the format of a file, if it holds recorded probes} None of the file is consumed. A log
   * of several tools has the format of the first, and all of them are read.
   *
   * @param file the open file, not yet read
   */
  public static Optional<RecordedProbes> of(TextFile file) {
    if (file.capture().isPresent()) {
      return Optional.of(file.head().contains("pcapng") ? PCAPNG : PCAP);
    }
    if (Header.find(file, TraceReader::recognises).isPresent()) {
      return Optional.of(TRACE);
    }
    if (Header.find(file, CountsReader::recognises).isPresent()) {
      return Optional.of(COUNTS);
    }
    if (XmlCursor.opens(file, "FlowMonitor")) {
      return Optional.of(FLOWMONITOR);
    }
    return TextLogs.format(file)
        .or(() -> Optional.of(ATLAS).filter(atlas -> Atlas.recognises(file)));
  }

  /**
   * {@return whether a file is a record of probes, even one from a tool whose output is not read}
   * Such a file is no topology. None of the file is consumed.
   *
   * @param file the open file, not yet read
   */
  public static boolean isLog(TextFile file) {
    return of(file).isPresent() || TextLogs.refused(file).isPresent();
  }

  /**
   * {@return the format of a file that must hold recorded probes} None of the file is consumed.
   *
   * @param file the open file, not yet read
   * @throws InputException if it has none of these formats; the message names the tool that wrote
   *     it, if that is known, and what to run instead
   */
  public static RecordedProbes require(TextFile file) {
    return of(file)
        .orElseThrow(() ->
            TextLogs.refused(file)
                .map(tool -> new InputException(file.name(), "this is " + tool.refusal()))
                .orElseGet(() ->
                    Table.noHeader(
                        file,
                        "seq,probe,route,sent_ns,received_ns,delivered or"
                            + " route,sent,received (or a log of ping, fping, mtr,"
                            + " traceroute, RIPE Atlas or FlowMonitor)")));
  }

  /**
   * Streams a file of any of these formats into a recording. It may be gzipped.
   *
   * @param path the file
   * @param sender the node that sent the probes, for the logs of other tools
   * @param recording takes what is read
   * @param notices takes remarks on input that was accepted
   * @throws InputException if the file is unreadable or malformed, or a sender is given for a
   *     format that names its own
   * @throws IllegalArgumentException if an argument is null
   */
  public static void read(
      Path path, Optional<String> sender, Recording recording, Notices notices) {
    try (TextFile file = TextFile.open(path, notices)) {
      require(file).read(file, sender, recording);
    }
  }

  /**
   * Streams an open file of this format.
   *
   * @param file the open file, not yet read
   * @param sender the node that sent the probes, for the logs of other tools
   * @param recording takes what is read
   * @throws InputException if the file is malformed, or a sender is given for a format that names
   *     its own
   * @throws IllegalArgumentException if an argument is null
   */
  public void read(TextFile file, Optional<String> sender, Recording recording) {
    Require.nonNull("file", file);
    Require.nonNull("sender", sender);
    Require.nonNull("recording", recording);
    if (file.capture().isPresent()) {
      var captures = new Captures(recording);
      captures.add(file, sender);
      captures.finish();
      return;
    }
    var reports = new HopReports();
    LogRecorder log = read(file, sender, recording, reports);
    try {
      reports.finish(log);
    } catch (InputException e) {
      throw e.at(file.name());
    }
  }

  /** Streams a file, but for its reports of hops, which are left for the caller to finish. */
  LogRecorder read(
      TextFile file, Optional<String> sender, Recording recording, HopReports reports) {
    if (sender.isPresent() && (this == TRACE || this == COUNTS || this == FLOWMONITOR)) {
      throw new InputException(
          file.name(), "it names its own senders; leave out " + sender.get() + "=");
    }
    Notices notices = Advice.about(file.name(), file.notices());
    var log = new LogRecorder(file.name(), notices, sender, recording);
    reports.nextLog();
    try {
      if (this != TRACE) {
        recording.describe(false, false);
      }
      switch (this) {
        case TRACE -> TraceReader.read(file, recording);
        case COUNTS -> CountsReader.read(file, recording);
        case FLOWMONITOR -> new FlowMonitor(log).read(file);
        case ATLAS -> Atlas.read(file, log, reports);
        default -> TextLogs.read(file, log, reports);
      }
    } catch (InputException e) {
      throw e.at(file.name());
    }
    if (file.cutOff() && this != TRACE) {
      file.notice("the file is cut off; its whole lines were read");
    }
    return log;
  }
}
