package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import opal.trace.Delays;
import org.jspecify.annotations.Nullable;

/** The round-trip times of a hop's replies: one by one where the log gives them, or a summary. */
public final class Timings {
  /** No reply was timed. */
  public static final Timings NONE = new Timings(new long[0], 0, null);

  private final long[] singles;
  private final double rounding;
  private final @Nullable Delays summary;

  private Timings(long[] singles, double rounding, @Nullable Delays summary) {
    this.singles = singles;
    this.rounding = rounding;
    this.summary = summary;
  }

  /** Those that a tool summarised, if it did. */
  public static Timings of(Optional<Delays> summary) {
    return summary.map(delays -> new Timings(NONE.singles, 0, delays)).orElse(NONE);
  }

  /** Single times in nanoseconds, which the tool rounded to a multiple of a step. */
  static Timings of(long[] singles, long step) {
    return singles.length == 0 ? NONE : new Timings(singles, (double) step / Math.sqrt(12), null);
  }

  /** Each single time, or else the summary. */
  List<Delays> parts() {
    List<Delays> parts = new ArrayList<>();
    Arrays.stream(singles).forEach(time -> parts.add(new Delays(1, time, rounding, time)));
    Optional.ofNullable(summary).ifPresent(parts::add);
    return parts;
  }

  /** All of them as one summary. */
  Optional<Delays> pooled() {
    return parts().stream().reduce(Timings::pool);
  }

  /** Both as one summary, which takes no more memory than either. */
  Timings plus(Timings other) {
    List<Delays> parts = parts();
    parts.addAll(other.parts());
    return of(parts.stream().reduce(Timings::pool));
  }

  private static Delays pool(Delays one, Delays other) {
    long count = one.count() + other.count();
    double share = (double) other.count() / (double) count;
    double gap = other.mean() - one.mean();
    double squares = squares(one) + squares(other) + gap * gap * share * (double) one.count();
    return new Delays(
        count,
        one.mean() + share * gap,
        Math.sqrt(squares / (double) (count - 1)),
        Math.min(one.least(), other.least()));
  }

  /** A single packet's deviation is that of its rounding. */
  private static double squares(Delays delays) {
    return (double) Math.max(1, delays.count() - 1) * delays.deviation() * delays.deviation();
  }
}
