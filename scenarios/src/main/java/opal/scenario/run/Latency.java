package opal.scenario.run;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;

/** How long an instance's probes take to arrive. */
final class Latency {
  private Latency() {}

  /** Twice the slowest route's time, rounded up to a millisecond. */
  static long timeout(Instance instance) {
    double slowest = routes(instance, link -> unloaded(instance, link)).max().orElse(0);
    return (long)
        Math.min(1e18, (Math.floor(2 * slowest / Time.MILLISECOND) + 1) * Time.MILLISECOND);
  }

  /** The least time in which each route can be crossed. */
  static DoubleStream least(Instance instance) {
    return routes(instance, link -> unloaded(instance, link));
  }

  private static double unloaded(Instance instance, Link link) {
    return link.get(Attribute.DELAY)
        + 8.0 * Time.SECOND * instance.scenario().agent().bytes() / link.get(Attribute.RATE);
  }

  private static DoubleStream routes(Instance instance, ToDoubleFunction<Link> time) {
    double[] times = instance.topology().links().stream().mapToDouble(time).toArray();
    return IntStream.range(0, instance.probes().size())
        .mapToObj(instance.probes()::paths)
        .flatMap(List::stream)
        .mapToDouble(path -> path.dot(times));
  }
}
