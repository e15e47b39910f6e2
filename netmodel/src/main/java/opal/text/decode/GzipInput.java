package opal.text.decode;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * The bytes of a gzip file. A cut-off file ends where it is cut, and one that expands beyond reason
 * (a decompression bomb) is refused.
 */
public final class GzipInput extends InputStream {
  /** How many times its own size a file may unpack to, once past its first {@link #GRACE} bytes. */
  private static final int EXPANSION = 500;

  private static final int GRACE = 16 << 20;

  private final InputStream unpacked;
  private long packedBytes;
  private long unpackedBytes;

  /** Set by whichever thread reads ahead. */
  private volatile boolean cutOff;

  /** Starts to unpack a stream. */
  public GzipInput(InputStream packed) throws IOException {
    var counted =
        new FilterInputStream(packed) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            packedBytes += Math.max(read, 0);
            return read;
          }

          // Makes the decoder look for a further gzip member, which on a pipe it would not.
          @Override
          public int available() {
            return 1;
          }
        };
    try {
      unpacked = new GZIPInputStream(counted, 1 << 16);
    } catch (EOFException e) {
      throw new IOException("the gzip header is cut off", e);
    }
  }

  /** Whether the data have ended before the gzip trailer. */
  public boolean cutOff() {
    return cutOff;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      int read = cutOff ? -1 : unpacked.read(buffer, offset, length);
      unpackedBytes += Math.max(read, 0);
      if (unpackedBytes > GRACE && unpackedBytes > EXPANSION * packedBytes) {
        throw new IOException(
            "it unpacks to more than the limit of " + EXPANSION + " times its size");
      }
      return read;
    } catch (EOFException e) {
      cutOff = true;
      return -1;
    } catch (ZipException e) {
      throw new IOException("the gzip data are damaged (" + e.getMessage() + ")", e);
    }
  }

  @Override
  public void close() throws IOException {
    unpacked.close();
  }
}
