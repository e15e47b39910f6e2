package opal.scenario.episode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import opal.text.JsonObject;

/**
 * The bytes between opal and its Python package, which are binary since a step must take only
 * microseconds. Numbers are little-endian. The package's {@code _process.py} is the other end.
 *
 * <p>A request is an int32 {@code n}, and then an int64 seed if that is 0, or else {@code n} probes
 * as int32s. A reply is two int32 lengths in bytes, and then that much of float64s and of JSON.
 */
final class Wire {
  /** What the other end asks for. */
  sealed interface Request {}

  /** Begins an episode. */
  record Reset(long seed) implements Request {}

  /** Sends probes, in this order. */
  record Step(IntBuffer probes) implements Request {}

  /** Stands for the end of the input. */
  record Quit() implements Request {}

  private static final int HEAD = 2 * Integer.BYTES;
  private static final int MOST_PROBES = 1 << 26;

  private final InputStream in;
  private final PrintStream out;
  private ByteBuffer reply = allocate(1 << 12).position(HEAD);

  Wire(InputStream in, PrintStream out) {
    this.in = in;
    this.out = out;
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Waits for a request, for any length of time. */
  Request read() {
    try {
      int count = take(Integer.BYTES).getInt();
      if (count == 0) {
        return new Reset(take(Long.BYTES).getLong());
      }
      if (count < 0 || count > MOST_PROBES) {
        return new Quit();
      }
      return new Step(take(count * Integer.BYTES).asIntBuffer());
    } catch (IOException _) {
      return new Quit();
    }
  }

  private ByteBuffer take(int bytes) throws IOException {
    byte[] read = new byte[bytes];
    if (in.readNBytes(read, 0, bytes) < bytes) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(read).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Adds a number to the reply. */
  void add(double number) {
    reserve(Double.BYTES).putDouble(number);
  }

  /** Sends the numbers, with JSON or an empty text. */
  void send(String json) {
    byte[] text = json.getBytes(UTF_8);
    reply.putInt(0, reply.position() - HEAD).putInt(Integer.BYTES, text.length);
    reserve(text.length).put(text);
    out.write(reply.array(), reply.arrayOffset(), reply.position());
    out.flush();
    reply.position(HEAD);
  }

  /** Sends an error in place of any numbers. */
  void refuse(String cause) {
    reply.position(HEAD);
    send(new JsonObject().put("error", cause).line());
  }

  private ByteBuffer reserve(int bytes) {
    if (reply.remaining() < bytes) {
      reply = allocate(2 * (reply.position() + bytes)).put(reply.flip());
    }
    return reply;
  }
}
