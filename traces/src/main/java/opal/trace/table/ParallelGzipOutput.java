package opal.trace.table;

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
import java.util.zip.DeflaterOutputStream;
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
    final byte[] data = new byte[BLOCK + GreedyDeflater.PADDING];
    final GreedyDeflater packed = new GreedyDeflater();
    int length;

    Block compress() {
      packed.pack(data, length);
      return this;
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
        pending.add(CompletableFuture.supplyAsync(full::compress, workers));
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
    start();
    oldest.packed.writeTo(out);
    failed = false;
    return oldest;
  }

  private void start() throws IOException {
    if (!started) {
      out.write(HEADER);
      started = true;
    }
  }

  /**
   * zlib ends the stream. For a short file that is all, and quicker than code yet to be compiled.
   */
  private void writeLast(Block last) throws IOException {
    start();
    var zlib = new Deflater(Deflater.BEST_SPEED, true);
    try {
      var packer = new DeflaterOutputStream(out, zlib, 1 << 16);
      packer.write(last.data, 0, last.length);
      packer.finish();
    } finally {
      zlib.end();
    }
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
      while (!pending.isEmpty()) {
        writeOldest();
      }
      writeLast(counted(block));
      var trailer = ByteBuffer.allocate(2 * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      out.write(trailer.putInt((int) checksum.getValue()).putInt((int) size).array());
    } finally {
      closed = true;
      workers.shutdownNow();
    }
  }
}
