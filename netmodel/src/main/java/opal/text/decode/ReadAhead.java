package opal.text.decode;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream a few blocks ahead on another thread, so that unpacking and parsing overlap. A
 * failure is thrown where it stood in the stream, and again by every later read.
 */
final class ReadAhead extends InputStream {
  private static final int BLOCK = 1 << 18;
  private static final int BLOCKS = 16;

  private static final class Block {
    final byte[] bytes = new byte[BLOCK];
    int length;
    @Nullable IOException failure;
  }

  private final InputStream in;
  private final ExecutorService reader = Background.threads("read-ahead", 1);
  private final Deque<CompletableFuture<Block>> pending = new ArrayDeque<>();
  private Block block;
  private int position;

  /** Whether the stream has ended or failed. Only the reading thread uses this. */
  private boolean ended;

  ReadAhead(InputStream in) {
    this.in = in;
    request(new Block());
    block = Background.await(pending.remove());
    for (int i = 1; i < BLOCKS && block.length == BLOCK; i++) {
      request(new Block());
    }
  }

  private void request(Block empty) {
    pending.add(CompletableFuture.supplyAsync(() -> fill(empty), reader));
  }

  private Block fill(Block empty) {
    empty.length = 0;
    try {
      while (!ended && empty.length < BLOCK) {
        int read = in.read(empty.bytes, empty.length, BLOCK - empty.length);
        ended = read < 0;
        empty.length += Math.max(read, 0);
      }
    } catch (IOException e) {
      ended = true;
      empty.failure = e;
    }
    return empty;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (position == BLOCK) {
      request(block);
      block = Background.await(pending.remove());
      position = 0;
    }
    if (position == block.length) {
      if (block.failure != null) {
        throw block.failure;
      }
      return -1;
    }
    int count = Math.min(length, block.length - position);
    System.arraycopy(block.bytes, position, buffer, offset, count);
    position += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    // The pending reads now fail at once, which frees any thread that waits for one.
    reader.shutdown();
    in.close();
  }
}
