package opal.trace.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import opal.net.route.Route;

/** Streams the table {@code route,sent,received}. */
public final class CountsWriter implements Closeable {
  private final Writer out;

  /** Creates the file, gzipped if its name ends in {@code .gz}, and writes the header. */
  public CountsWriter(Path path) throws IOException {
    out = OutputFile.create(path);
    out.write("route,sent,received\n");
  }

  /** Writes one route's totals. */
  public void write(Route route, long sent, long received) throws IOException {
    out.write(OutputFile.cell(route.toString()) + "," + sent + "," + received + "\n");
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
