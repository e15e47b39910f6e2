package opal.trace.log.hop;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** One or more reports of a path, with the probes and the times at each time to live. */
record Sample(Path path, long time, long reports, List<Tally> tallies, List<Timings> timings) {
  Sample plus(Sample other) {
    return new Sample(
        path,
        time,
        reports + other.reports,
        sum(tallies, other.tallies, Tally::plus),
        sum(timings, other.timings, Timings::plus));
  }

  Sample byFirstHop() {
    return new Sample(path.byFirstHop(), time, reports, tallies, timings);
  }

  private static <T> List<T> sum(List<T> one, List<T> other, BinaryOperator<T> plus) {
    return IntStream.range(0, one.size())
        .mapToObj(i -> plus.apply(one.get(i), other.get(i)))
        .toList();
  }
}
