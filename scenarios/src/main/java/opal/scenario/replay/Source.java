package opal.scenario.replay;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import opal.net.input.Notices;
import opal.trace.Recording;
import opal.trace.log.RecordedProbes;

/** A file of recorded probes, with the node that sent them if the user names one. */
public record Source(Optional<String> sender, Path file) {
  /** Reads {@code [NODE=]FILE}. A file whose own name holds an equals sign is taken whole. */
  public static Source parse(String text) {
    int equals = text.indexOf('=');
    return equals < 1 || Files.exists(Path.of(text))
        ? new Source(Optional.empty(), Path.of(text))
        : new Source(Optional.of(text.substring(0, equals)), Path.of(text.substring(equals + 1)));
  }

  void readInto(Recording recording, Notices notices) {
    RecordedProbes.read(file, sender, recording, notices);
  }
}
