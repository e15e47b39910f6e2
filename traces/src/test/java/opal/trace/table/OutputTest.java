package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a trace's rows become bytes in a file. */
class OutputTest {
  private static final int BLOCK = ParallelGzipOutput.BLOCK;

  /** Stretches that compress well, and stretches that do not. */
  private static byte[] data(int length) {
    byte[] data = new byte[length];
    var random = new SplittableRandom(length);
    for (int i = 0; i < length; i++) {
      data[i] = (byte) (i / 50_000 % 4 == 0 ? random.nextInt() : i % 7);
    }
    return data;
  }

  private static byte[] gzip(byte[] data, int threads, int part) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new ParallelGzipOutput(packed, threads)) {
      for (int at = 0; at < data.length; at += part) {
        out.write(data, at, Math.min(part, data.length - at));
      }
    }
    return packed.toByteArray();
  }

  private static byte[] gunzip(byte[] packed) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes();
  }

  private static byte[] packedAndUnpacked(GreedyDeflater deflater, byte[] data) throws IOException {
    var packed = new ByteArrayOutputStream();
    deflater.pack(Arrays.copyOf(data, data.length + GreedyDeflater.PADDING), data.length);
    deflater.writeTo(packed);
    // An empty final block.
    packed.write(new byte[] {3, 0});
    var bytes = new ByteArrayInputStream(packed.toByteArray());
    return new InflaterInputStream(bytes, new Inflater(true)).readAllBytes();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 11 * BLOCK + 5})
  void gzipIsTheSameBytesOnAnyThreadsAndUnpacks(int length) throws IOException {
    byte[] data = data(length);
    byte[] packed = gzip(data, 1, 1000);
    assertThat(gunzip(packed)).isEqualTo(data);
    assertThat(gzip(data, 3, 3 * BLOCK)).isEqualTo(packed);
  }

  /** Repeats of every length and distance, among bytes of which some are very rare. */
  @Test
  void zlibUnpacksAnyMixOfRepeatsAndSingleBytes() throws IOException {
    var deflater = new GreedyDeflater();
    for (int seed = 0; seed < 200; seed++) {
      var random = new SplittableRandom(seed);
      byte[] data = new byte[1 + random.nextInt(1 << random.nextInt(20))];
      int rarity = 1 << random.nextInt(12);
      for (int at = 0; at < data.length; ) {
        boolean repeat = at > 0 && random.nextInt(rarity) == 0;
        int distance =
            random.nextInt(8) == 0
                ? 32_767 + random.nextInt(3)
                : 1 + random.nextInt(1 << random.nextInt(16));
        for (int left = repeat ? random.nextInt(300) : 1; left > 0 && at < data.length; left--) {
          int single =
              seed % 2 == 0 ? random.nextInt() : Long.numberOfTrailingZeros(random.nextLong());
          data[at] = repeat && distance <= at ? data[at - distance] : (byte) single;
          at++;
        }
      }
      assertThat(packedAndUnpacked(deflater, data)).as("seed %d", seed).isEqualTo(data);
    }
  }

  /** Counts that double from symbol to symbol would give a tree as deep as there are symbols. */
  @Test
  void aCodeIsCompleteAndAtMostFifteenBitsLong() {
    assertThat(new HuffmanCode(new int[] {5, 0, 1, 1, 2}).lengths).containsExactly(1, 0, 3, 3, 2);
    int[] lengths = new HuffmanCode(IntStream.range(0, 30).map(i -> 1 << i).toArray()).lengths;
    assertThat(IntStream.of(lengths).max()).hasValue(15);
    assertThat(IntStream.of(lengths).map(length -> 1 << (15 - length)).sum()).isEqualTo(1 << 15);
  }

  @Test
  void anInterruptLosesNoDataAndIsKept() throws IOException {
    byte[] data = data(6 * BLOCK);
    Thread.currentThread().interrupt();
    byte[] packed = gzip(data, 1, BLOCK);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(gunzip(packed)).isEqualTo(data);
  }

  @Test
  void aFailedWriteIsThrownSoonAndLeavesNoFileThatLooksWhole() throws IOException {
    var disk =
        new OutputStream() {
          int writes;
          boolean closed;

          @Override
          public void write(int value) {
            throw new AssertionError("a write of one byte");
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            if (++writes == 3) {
              throw new IOException("No space left on device");
            }
          }

          @Override
          public void close() {
            closed = true;
          }
        };
    var out = new ParallelGzipOutput(disk, 1);
    assertThatIOException()
        .isThrownBy(() -> out.write(data(6 * BLOCK)))
        .withMessage("No space left on device");
    assertThatIOException().isThrownBy(out::close);
    assertThat(disk.writes).isEqualTo(3);
    assertThat(disk.closed).isTrue();
  }

  @Test
  void numbersAreWrittenAsJavaWritesThem() throws IOException {
    var random = new SplittableRandom(1);
    var rows = new RowBuffer();
    var expected = new StringBuilder();
    LongStream edges =
        LongStream.iterate(1, power -> 10 * power)
            .limit(19)
            .flatMap(power -> LongStream.of(power - 1, power, Long.MAX_VALUE, Long.MIN_VALUE));
    LongStream any = random.longs(10_000).map(bits -> bits >> random.nextInt(64));
    LongStream everyLane = LongStream.range(0, 10_000).map(lane -> lane * 10_001);
    for (long number : LongStream.concat(edges, LongStream.concat(any, everyLane)).toArray()) {
      rows.append(number);
      rows.append(' ');
      expected.append(number).append(' ');
    }
    var written = new ByteArrayOutputStream();
    rows.drainTo(written);
    assertThat(written.toString(UTF_8)).isEqualTo(expected.toString());
  }
}
