package opal.agent.model;

import java.util.Locale;
import opal.sim.Time;
import opal.text.Numbers;
import opal.text.Units;

/**
 * The unit of a model's values.
 *
 * @param symbol what follows a value that is written for people; {@code %} makes it a percentage
 * @param base the base unit as Prometheus names it, such as {@code seconds}; or empty
 * @param inBase one of this unit in the base unit
 */
public record Unit(String symbol, String base, double inBase) {
  /** A probability, which people read and write as a percentage. */
  public static final Unit FRACTION = new Unit("%", "ratio", 1);

  /** A time, which people may write in any unit of time. */
  public static final Unit MILLISECONDS = new Unit("ms", "seconds", 1e-3);

  /** The variance of a time. */
  public static final Unit SQUARE_MILLISECONDS = new Unit("ms²", "square_seconds", 1e-6);

  private boolean isPercent() {
    return symbol.equals(FRACTION.symbol);
  }

  String format(double value) {
    if (isPercent()) {
      return Numbers.percent(value);
    }
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, isTime() ? "%.4g %s" : "%.3g %s", value, symbol).strip()
        : "any";
  }

  double parse(String text) {
    if (isTime()) {
      return (double) Units.time(text) / Time.SECOND / inBase;
    }
    return isPercent() ? Units.fraction(text) : Units.number(text);
  }

  private boolean isTime() {
    return base.equals(MILLISECONDS.base);
  }
}
