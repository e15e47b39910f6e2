package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Creates text files, gzipped if their name ends in {@code .gz}. */
final class OutputFile {
  private OutputFile() {}

  static Writer create(Path path) throws IOException {
    OutputStream out = Files.newOutputStream(path);
    if (path.toString().endsWith(".gz")) {
      out =
          new GZIPOutputStream(out, 1 << 16) {
            {
              def.setLevel(Deflater.BEST_SPEED);
            }
          };
    }
    return new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
  }

  /** The text as one CSV cell. */
  static String cell(String text) {
    return text.chars().anyMatch(c -> c == ',' || c == '"' || c < ' ')
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
