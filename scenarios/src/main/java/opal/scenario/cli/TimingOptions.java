package opal.scenario.cli;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import opal.agent.model.Forgetting;
import opal.net.input.InputException;
import opal.scenario.config.Values;
import opal.scenario.replay.Census;
import opal.scenario.replay.Source;
import opal.scenario.replay.Timing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code opal replay} that concern time. */
final class TimingOptions {
  private static final int MOST_OVERLAP = 100;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Leave out earlier probes: a time since the first (90s), a date and time"
              + " (2015-08-08T13:10:00Z), or seconds since 1970.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Leave out probes from then on.")
  private @Nullable String to;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description =
          "Also estimate in sliding windows of this length, and say when a link got worse.")
  private @Nullable String window;

  @Option(
      names = "--step",
      paramLabel = "TIME",
      description = "The time between windows (default: a quarter of one).")
  private @Nullable String step;

  @Option(
      names = "--memory",
      paramLabel = "TIME",
      description = "Forget old probes, as agent.memory does.")
  private @Nullable String memory;

  Timing timing(List<Source> sources) {
    long length = value("--window", window, Values::duration, 0);
    long stride = value("--step", step, Values::duration, Math.max(1, length / 4));
    if (step != null && (stride > length || length / stride > MOST_OVERLAP)) {
      throw new InputException(
          "--step", "it needs --window, and must be from a hundredth of that to all of it");
    }
    var known = new AtomicLong(-1);
    LongSupplier start = () -> known.updateAndGet(time -> time < 0 ? Census.start(sources) : time);
    return new Timing(
        value("--from", from, text -> Timing.bound(text, start), 0),
        value("--to", to, text -> Timing.bound(text, start), Long.MAX_VALUE),
        length,
        stride,
        value("--memory", memory, Values::duration, Forgetting.NEVER));
  }

  private static long value(
      String option, @Nullable String text, ToLongFunction<String> parser, long fallback) {
    return text == null ? fallback : InputException.within(option, () -> parser.applyAsLong(text));
  }
}
