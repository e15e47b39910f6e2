package opal.scenario.live.serve;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import opal.scenario.live.StopSignal;

/** Reads requests on a thread of its own, so that waiting for one does not hide a stop signal. */
final class Requests implements AutoCloseable {
  private static final int LONGEST_LINE = 1 << 26;
  private static final long POLL_MILLISECONDS = 100;

  private final BlockingQueue<Request> queue = new ArrayBlockingQueue<>(4);
  private final Thread reader;
  private byte[] line = new byte[1 << 16];

  /** The bytes of the present line so far. They are kept only if it is not too long. */
  private long length;

  Requests(InputStream in) {
    reader = Thread.ofPlatform().daemon().name("requests").unstarted(() -> read(in));
    reader.start();
  }

  /** Waits for the next request. After the signal, the input counts as ended. */
  Request take(StopSignal stop) {
    try {
      while (!stop.raised()) {
        Request request = queue.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        if (request != null) {
          return request;
        }
        if (!reader.isAlive() && queue.isEmpty()) {
          break;
        }
      }
    } catch (InterruptedException _) {
      stop.raise();
    }
    return new Request.End();
  }

  private void read(InputStream in) {
    byte[] chunk = new byte[1 << 16];
    try {
      for (int size = fill(in, chunk); size >= 0; size = fill(in, chunk)) {
        int start = 0;
        for (int i = 0; i < size; i++) {
          if (chunk[i] == '\n') {
            append(chunk, start, i);
            endLine();
            start = i + 1;
          }
        }
        append(chunk, start, size);
      }
      if (length > 0) {
        endLine();
      }
      queue.put(new Request.End());
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  /** A socket whose other end has died fails, where a pipe just ends. */
  private static int fill(InputStream in, byte[] chunk) {
    try {
      return in.read(chunk);
    } catch (IOException _) {
      return -1;
    }
  }

  private void append(byte[] chunk, int from, int to) {
    long longer = length + to - from;
    if (longer <= LONGEST_LINE) {
      line = longer > line.length ? Arrays.copyOf(line, 2 * line.length) : line;
      System.arraycopy(chunk, from, line, (int) length, to - from);
    }
    length = longer;
  }

  private void endLine() throws InterruptedException {
    queue.put(
        length > LONGEST_LINE
            ? new Request.Invalid("the line is longer than 64 MB; report fewer outcomes at a time")
            : RequestParser.parse(line, (int) length));
    length = 0;
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
