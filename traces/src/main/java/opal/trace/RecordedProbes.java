package opal.trace;

import java.nio.file.Path;
import opal.net.input.Header;
import opal.net.input.Notices;
import opal.net.input.Table;
import opal.net.input.TextFile;

/** Reads any file of recorded probes, recognised by its content. */
public final class RecordedProbes {
  private RecordedProbes() {}

  /** Streams a file into a recording, or throws {@link InputException}. */
  public static void read(Path path, Recording recording, Notices notices) {
    try (TextFile file = TextFile.open(path, notices)) {
      Header header =
          Header.find(file, row -> TraceReader.recognises(row) || CountsReader.recognises(row))
              .orElseThrow(
                  () ->
                      Table.noHeader(
                          file,
                          "seq,probe,route,sent_ns,received_ns,delivered (a trace) or"
                              + " route,sent,received (counts)"));
      var table = new Table(file, header);
      if (TraceReader.recognises(header)) {
        new TraceReader(file, table, recording).read();
      } else {
        CountsReader.read(file, table, recording);
      }
    }
  }
}
