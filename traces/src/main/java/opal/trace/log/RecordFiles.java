package opal.trace.log;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.text.Advice;
import opal.trace.RecordSource;
import opal.trace.Recording;
import opal.trace.log.hop.HopReports;
import opal.trace.log.pcap.Captures;
import opal.trace.log.scan.LogRecorder;

/**
 * Files that are read as one recording. Unlike files that are read one by one, their traceroutes
 * and mtr reports are judged together: one may name a hop that is silent in another, and a private
 * address that two senders see is two routers. Packets are matched between their captures.
 *
 * <pre>{@code
 * RecordSource both =
 *     RecordFiles.of(
 *         List.of(RecordFile.sentBy("a", Path.of("a.txt")), RecordFile.sentBy("b", Path.of("b.txt"))));
 * }</pre>
 */
public final class RecordFiles implements RecordSource {
  private final List<RecordFile> files;

  private RecordFiles(List<RecordFile> files) {
    this.files = List.copyOf(files);
  }

  /**
   * {@return files that are read, in order, when they are analysed}
   *
   * @param files at least one
   * @throws IllegalArgumentException if there is none
   */
  public static RecordFiles of(List<RecordFile> files) {
    Require.atLeast("the number of files", files.size(), 1);
    return new RecordFiles(files);
  }

  @Override
  public void readInto(Recording recording, Notices notices) {
    var reports = new HopReports();
    List<RecordFile> withHops = new ArrayList<>();
    try (var shared = new SharedNotices(notices);
        var captures = new Captures(recording)) {
      for (RecordFile each : RecordSource.distinct(files, notices)) {
        long before = reports.added();
        Notices own = files.size() == 1 ? notices : shared.of(each.name());
        TextFile file = TextFile.open(each.file(), own);
        if (file.capture().isPresent()) {
          captures.add(file, each.sender());
          continue;
        }
        try (file) {
          RecordedProbes.require(file).read(file, each.sender(), recording, reports);
        }
        if (reports.added() > before) {
          withHops.add(each);
        }
      }
      captures.finish();
    }
    String name = name(withHops);
    Optional<String> sender = withHops.stream().findFirst().flatMap(RecordFile::sender);
    try {
      reports.finish(new LogRecorder(name, Advice.about(name, notices), sender, recording));
    } catch (InputException e) {
      throw e.at(name);
    }
  }

  private static String name(List<RecordFile> some) {
    return SharedNotices.name(some.stream().map(RecordFile::name).toList());
  }

  @Override
  public String name() {
    return name(files);
  }

  @Override
  public boolean repeatable() {
    return files.stream().allMatch(RecordFile::repeatable);
  }
}
