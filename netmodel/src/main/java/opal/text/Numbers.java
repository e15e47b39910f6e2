package opal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes numbers the same way on every machine. */
public final class Numbers {
  private Numbers() {}

  /** Ten significant digits, for files. A value that does not exist is empty. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    if (value == (int) value) {
      return Integer.toString((int) value);
    }
    BigDecimal rounded = tenDigits(value);
    return Math.abs(value) >= 1 && Math.abs(value) < 1e15
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  /**
   * Rounds half up, and drops trailing zeros. A double's full expansion is made only near a tie.
   */
  private static BigDecimal tenDigits(double value) {
    double power = 1;
    // Powers of ten are exact up to 10²², so the product is off by less than a millionth.
    for (int scale = 0; scale <= 22; scale++, power *= 10) {
      double scaled = Math.abs(value) * power;
      if (scaled >= 1e9) {
        long digits = Math.round(scaled);
        if (scaled >= 1e10 || Math.abs(scaled - (double) digits) > 0.4999) {
          break;
        }
        int places = scale;
        for (; digits % 10 == 0; digits /= 10) {
          places--;
        }
        return BigDecimal.valueOf(value < 0 ? -digits : digits, places);
      }
    }
    return new BigDecimal(value).round(new MathContext(10)).stripTrailingZeros();
  }

  /** Three significant digits, or the whole number if it is longer, for people. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    return Math.abs(value) >= 100 && Math.abs(value) < 1e12
        ? String.format(Locale.ROOT, "%,.0f", value)
        : String.format(Locale.ROOT, "%.3g", value).replaceFirst("^-?0\\.00$", "0");
  }

  /** Rounded to a whole number, with its thousands marked. */
  public static String whole(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%,.0f", value) : "-";
  }

  /** A mean with its margin of error, if it has one. */
  public static String withMargin(double mean, double margin) {
    return brief(mean)
        + (margin > 1e-9 * Math.abs(mean)
            ? " ± "
                + (margin >= 10
                    ? brief((double) Math.round(margin)).replaceFirst("\\.0$", "")
                    : String.format(Locale.ROOT, "%.2g", margin))
            : "");
  }

  /** A length of time in a unit that suits it. */
  public static String duration(double seconds) {
    if (Double.isNaN(seconds)) {
      return "-";
    }
    if (seconds < 120) {
      return brief(seconds) + " s";
    }
    return seconds < 7200
        ? brief(seconds / 60) + " min"
        : seconds < 172_800 ? brief(seconds / 3600) + " h" : brief(seconds / 86_400) + " days";
  }

  /**
   * A fraction as a percentage with two decimals, or with two digits where that would show 0.00%.
   * Below 1e-10, which is within a solver's rounding, it does show 0.00%.
   */
  public static String percent(double fraction) {
    double size = Math.abs(fraction);
    return size >= 1e-10 && size < 5e-5
        ? new BigDecimal(100 * fraction)
                .round(new MathContext(2))
                .stripTrailingZeros()
                .toPlainString()
            + "%"
        : String.format(Locale.ROOT, "%.2f%%", 100 * fraction);
  }
}
