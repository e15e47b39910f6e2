package opal.scenario.campaign;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.Steadiness;
import opal.scenario.run.Checkpoint;
import opal.scenario.run.RunResult;

/** A run's result as bytes, exactly, with a checksum. */
final class RunCodec {
  /** Changes with the layout, and with anything that makes the same scenario give other results. */
  static final int VERSION = 1;

  private RunCodec() {}

  private interface Writing<T> {
    void write(T item) throws IOException;
  }

  static byte[] encode(RunResult run) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new DataOutputStream(bytes)) {
      list(
          out,
          run.checkpoints(),
          point ->
              doubles(
                  out,
                  (double) point.probes(),
                  point.seconds(),
                  point.mse(),
                  point.criterion(),
                  point.optimum(),
                  point.actualDistance(),
                  point.estimatedDistance()));
      doubles(out, run.budgetRatio(), run.errorBound());
      out.writeLong(run.late());
      out.writeBoolean(run.imprecise());
      list(
          out,
          run.misfit().stream().toList(),
          misfit -> doubles(out, misfit.link(), misfit.factor()));
      list(
          out,
          run.reactions(),
          reaction ->
              doubles(
                  out,
                  reaction.seconds(),
                  reaction.link(),
                  reaction.before(),
                  reaction.after(),
                  reaction.noticedAfter()));
      list(out, run.detail().stream().toList(), detail -> encode(out, detail));
      out.writeLong(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void encode(DataOutputStream out, RunResult.Detail detail) throws IOException {
    list(
        out,
        detail.assessment().links(),
        link -> {
          doubles(out, link.value(), link.low(), link.high());
          out.writeBoolean(link.status() != LinkEstimate.Status.UNOBSERVED);
        });
    list(out, detail.assessment().confounded(), group -> list(out, group, out::writeInt));
    list(
        out,
        detail.links(),
        link -> {
          doubles(out, link.value(), link.configuredLoss());
          list(out, link.probes(), out::writeLong);
          list(out, link.traffic(), out::writeLong);
        });
    list(out, detail.shares(), out::writeDouble);
  }

  /** The result, unless the bytes are damaged. */
  static Optional<RunResult> decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int length = bytes.length - Long.BYTES;
    if (length < 1 || in.getLong(length) != checksum(bytes, length)) {
      return Optional.empty();
    }
    return Optional.of(
        new RunResult(
            list(
                in,
                () ->
                    new Checkpoint(
                        (long) in.getDouble(),
                        in.getDouble(),
                        in.getDouble(),
                        in.getDouble(),
                        in.getDouble(),
                        in.getDouble(),
                        in.getDouble())),
            in.getDouble(),
            in.getDouble(),
            in.getLong(),
            in.get() != 0,
            list(in, () -> new Steadiness.Misfit((int) in.getDouble(), in.getDouble())).stream()
                .findFirst(),
            list(
                in,
                () ->
                    new RunResult.Reaction(
                        in.getDouble(),
                        (int) in.getDouble(),
                        in.getDouble(),
                        in.getDouble(),
                        in.getDouble())),
            list(
                    in,
                    () ->
                        new RunResult.Detail(
                            new Assessment(
                                list(
                                    in,
                                    () ->
                                        estimate(
                                            in.getDouble(),
                                            in.getDouble(),
                                            in.getDouble(),
                                            in.get() != 0)),
                                list(in, () -> list(in, in::getInt))),
                            list(
                                in,
                                () ->
                                    new RunResult.LinkTruth(
                                        in.getDouble(),
                                        in.getDouble(),
                                        list(in, in::getLong),
                                        list(in, in::getLong))),
                            list(in, in::getDouble)))
                .stream()
                .findFirst()));
  }

  private static LinkEstimate estimate(double value, double low, double high, boolean observed) {
    return Double.isNaN(value)
        ? LinkEstimate.range(low, high, observed)
        : LinkEstimate.identified(value, low, high);
  }

  private static long checksum(byte[] bytes, int length) {
    var crc = new CRC32();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }

  private static void doubles(DataOutputStream out, double... values) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  private static <T> void list(DataOutputStream out, List<T> items, Writing<T> writing)
      throws IOException {
    out.writeInt(items.size());
    for (T item : items) {
      writing.write(item);
    }
  }

  private static <T> List<T> list(ByteBuffer in, Supplier<T> reading) {
    List<T> items = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      items.add(reading.get());
    }
    return items;
  }
}
