package opal.trace.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import opal.text.decode.Background;

/**
 * Writes gzip as pigz does: the data are cut into blocks of a fixed size, which other threads
 * compress, and the results are joined in order into one ordinary gzip member. So the bytes do not
 * depend on the number of threads. Only the caller's thread writes to the stream, and it waits
 * while a few blocks are pending. Data of less than one block start no thread.
 */
final class ParallelGzipOutput extends OutputStream {
  static final int BLOCK = 1 << 18;

  /** Deflate, with no name or time, from an unknown system (RFC 1952). */
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

  /** A block's data, and their compressed form. Both buffers are used again. */
  private static final class Block {
    final byte[] data = new byte[BLOCK];
    final ByteArrayOutputStream packed = new ByteArrayOutputStream();
    int length;

    /** A sync flush ends the block on a whole byte, so that the next one can follow it. */
    Block compress(boolean last) {
      var deflater = new Deflater(Deflater.BEST_SPEED, true);
      try {
        deflater.setInput(data, 0, length);
        if (last) {
          deflater.finish();
        }
        packed.reset();
        byte[] part = new byte[1 << 14];
        for (int made = part.length; last ? !deflater.finished() : made == part.length; ) {
          made = deflater.deflate(part, 0, part.length, Deflater.SYNC_FLUSH);
          packed.write(part, 0, made);
        }
        return this;
      } finally {
        deflater.end();
      }
    }
  }

  private final OutputStream out;
  private final ExecutorService workers;
  private final int mostPending;
  private final Deque<CompletableFuture<Block>> pending = new ArrayDeque<>();
  private final CRC32 checksum = new CRC32();
  private Block block = new Block();
  private long size;
  private boolean started;
  private boolean failed;
  private boolean closed;

  ParallelGzipOutput(OutputStream out, int threads) {
    this.out = out;
    workers = Background.threads("gzip", threads);
    mostPending = 2 * threads + 2;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    requireSound();
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, BLOCK - block.length);
      System.arraycopy(bytes, offset + done, block.data, block.length, part);
      block.length += part;
      done += part;
      if (block.length == BLOCK) {
        Block full = counted(block);
        pending.add(CompletableFuture.supplyAsync(() -> full.compress(false), workers));
        block = pending.size() < mostPending ? new Block() : writeOldest();
        block.length = 0;
      }
    }
  }

  private Block counted(Block whole) {
    checksum.update(whole.data, 0, whole.length);
    size += whole.length;
    return whole;
  }

  /** After a failure a block is missing, so nothing more may be written, least of all a trailer. */
  private Block writeOldest() throws IOException {
    failed = true;
    Block oldest = Background.await(pending.remove());
    if (!started) {
      out.write(HEADER);
      started = true;
    }
    oldest.packed.writeTo(out);
    failed = false;
    return oldest;
  }

  private void requireSound() throws IOException {
    if (closed || failed) {
      throw new IOException(closed ? "the file is closed" : "an earlier write failed");
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    try (out) {
      requireSound();
      pending.add(CompletableFuture.completedFuture(counted(block).compress(true)));
      while (!pending.isEmpty()) {
        writeOldest();
      }
      var trailer = ByteBuffer.allocate(2 * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      out.write(trailer.putInt((int) checksum.getValue()).putInt((int) size).array());
    } finally {
      closed = true;
      workers.shutdownNow();
    }
  }
}
