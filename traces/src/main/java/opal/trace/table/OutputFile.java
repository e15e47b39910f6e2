package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Creates text files, gzipped if their name ends in {@code .gz}. */
final class OutputFile {
  /** A few threads keep up with the one that makes the rows. */
  private static final int MOST_THREADS = 4;

  private OutputFile() {}

  static Writer create(Path path) throws IOException {
    return new BufferedWriter(new OutputStreamWriter(stream(path), UTF_8), 1 << 16);
  }

  static OutputStream stream(Path path) throws IOException {
    OutputStream out = Files.newOutputStream(path);
    int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    return path.toString().endsWith(".gz") ? new ParallelGzipOutput(out, threads) : out;
  }

  /** A stream that passes UTF-8 on as text. Each write must hold whole characters. */
  static OutputStream decodingTo(Writer out) {
    return new OutputStream() {
      @Override
      public void write(int ascii) throws IOException {
        out.write(ascii);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > 0) {
          out.write(new String(bytes, offset, length, UTF_8));
        }
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }

  /** A CSV writer that passes each record straight on to {@code out}. */
  static CsvWriter csv(Writer out) {
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .quoteStrategy(new QuoteControlCharacters())
        .bufferSize(0)
        .build(out);
  }

  /**
   * Also quotes a cell with a tab or other control character, which CSV itself would leave bare.
   */
  private static final class QuoteControlCharacters implements QuoteStrategy {
    @Override
    public boolean quoteValue(int line, int column, String value) {
      return value.chars().anyMatch(c -> c < ' ');
    }
  }
}
