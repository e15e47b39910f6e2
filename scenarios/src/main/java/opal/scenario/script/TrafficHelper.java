package opal.scenario.script;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** A source of cross traffic. Rates are in bits per second. */
public final class TrafficHelper {
  final Map<String, Object> keys = new LinkedHashMap<>();

  private TrafficHelper(String kind, long rate) {
    with("kind", kind).with("rate", rate + "bps");
  }

  /** Evenly spaced packets. */
  public static TrafficHelper constant(long rate) {
    return new TrafficHelper("constant", rate);
  }

  /** A Poisson stream. */
  public static TrafficHelper poisson(long rate) {
    return new TrafficHelper("poisson", rate);
  }

  /** The rate during on periods and nothing during off periods, which have these mean lengths. */
  public static TrafficHelper onOff(long rate, Duration on, Duration off) {
    return new TrafficHelper("on-off", rate).with("on", on).with("off", off);
  }

  /** A packet's bytes on the wire. */
  public TrafficHelper size(int bytes) {
    return with("size", bytes);
  }

  /** When the source sends. */
  public TrafficHelper during(Duration start, Duration stop) {
    return with("start", start).with("stop", stop);
  }

  private TrafficHelper with(String key, Object value) {
    keys.put(key, value);
    return this;
  }
}
