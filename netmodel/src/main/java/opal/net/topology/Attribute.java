package opal.net.topology;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.text.Units;

/** A property of a link. Its key is both the column of a links table and the scenario key. */
public enum Attribute {
  /** The probability that the link drops a packet, from 0 to 1. The default is 0.01. */
  LOSS(Units::fraction, "1%", "chance that a link drops a packet"),
  /** The probability that a quantum link flips a qubit, from 0 to 1. The default is 0. */
  FLIP(Units::fraction, "0", "chance that a quantum link flips a qubit"),
  /** The propagation delay in nanoseconds, finite and at least 0. The default is 1 ms. */
  DELAY(Units::time, "1ms", "propagation delay"),
  /** The transmission rate in bits per second, above 0. The default is 1 Gbit/s. */
  RATE(Units::rate, "1Gbps", "transmission rate"),
  /** How many packets may wait in each direction, beside the one being sent. The default is 100. */
  QUEUE(Units::count, "100", "packets that may wait in each direction, beside the one being sent"),
  /**
   * The standard deviation of the delay in nanoseconds, finite and at least 0. The default is 0.
   */
  JITTER(Units::time, "0s", "standard deviation of the propagation delay"),
  /**
   * The mean number of packets in a burst of loss, or 0, the default, for independent loss. A link
   * can be simulated only if {@code GilbertElliott.check} accepts its bursts.
   */
  BURST(
      Attribute::burst,
      "0",
      "mean number of packets in a burst of loss, or 0 for independent loss"),
  /**
   * One less the fidelity of an entangled pair that is made on the link, from 0 to 1. The default
   * is 0.
   */
  INFIDELITY(Attribute::infidelity, "0", "one less the fidelity of a pair that is made on a link"),
  /**
   * The link's cost to routing that goes by weight. The default is 1. Any finite number is held,
   * since graph files give the name to all kinds of values.
   */
  WEIGHT(Units::number, "1", "a link's cost, where shortest paths go by weight"),
  /**
   * The mean duration of a burst of loss in nanoseconds, or 0, the default. Where it is above 0, it
   * takes the place of {@link #BURST}.
   */
  BURST_TIME(Units::time, "0s", "mean duration of a burst of loss");

  @SuppressWarnings("ImmutableEnumChecker") // The parsers are pure functions.
  private final ToDoubleFunction<String> parser;

  private final String defaultText;
  private final String help;
  private final double defaultValue;

  Attribute(ToDoubleFunction<String> parser, String defaultText, String help) {
    this.parser = parser;
    this.defaultText = defaultText;
    this.help = help;
    defaultValue = parser.applyAsDouble(defaultText);
  }

  private static double infidelity(String text) {
    double infidelity = Units.fraction(text);
    if (infidelity > 0.75) {
      throw new InputException("an infidelity is at most 75%, that of a fully mixed pair");
    }
    return infidelity;
  }

  private static double burst(String text) {
    if (text.strip().endsWith("s")) {
      throw new InputException("it counts packets; give durations under burst_time");
    }
    double length = Units.number(text);
    if (length != 0 && length < 1) {
      throw new InputException("a burst is at least 1 packet long; 0 means independent loss");
    }
    return length;
  }

  /** {@return the name in files, in lower case} */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Reads a value as a user writes it.
   *
   * @param text such as {@code 3%}, {@code 1.5ms} or {@code 100Mbps}
   * @return a probability, nanoseconds, bits per second or a count
   * @throws InputException if the text is no valid value of this attribute
   */
  public double parse(String text) {
    return parser.applyAsDouble(text);
  }

  /** {@return the value of a link that states none, as a user would write it} */
  public String defaultText() {
    return defaultText;
  }

  /** {@return one line on what the attribute means} */
  public String help() {
    return help;
  }

  double defaultValue() {
    return defaultValue;
  }

  /** Refuses a value outside this attribute's range. NaN, which means "not stated", passes. */
  void check(double value) {
    if (Double.isNaN(value)) {
      return;
    }
    switch (this) {
      case WEIGHT -> require(Double.isFinite(value), value, "a finite number");
      case LOSS, FLIP, INFIDELITY -> Require.probability(key(), value);
      case DELAY, JITTER, BURST_TIME ->
          require(
              value >= 0 && Double.isFinite(value),
              value,
              "a finite number of nanoseconds, at least 0");
      case RATE -> require(value > 0, value, "above 0 bits per second");
      case QUEUE, BURST -> require(value >= 0, value, "at least 0 packets");
    }
  }

  private void require(boolean valid, double value, String allowed) {
    if (!valid) {
      throw Require.refused(key(), value, allowed);
    }
  }
}
