package opal.scenario.config.yaml;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import opal.net.input.InputException;
import opal.text.Names;
import opal.text.Units;

/** Parsers for the values of keys, beside those of {@link Units}. */
public final class Values {
  private Values() {}

  /** A whole number from 1 up. */
  public static long positive(String text) {
    long count = Units.count(text);
    if (count < 1) {
      throw new InputException("it must be at least 1");
    }
    return count;
  }

  /** A whole number from 1 to a limit. */
  public static Function<String, Integer> upTo(int limit) {
    return text -> {
      long count = positive(text);
      if (count > limit) {
        throw new InputException(
            String.format(Locale.ROOT, "%,d is more than the limit of %,d", count, limit));
      }
      return (int) count;
    };
  }

  /** A whole number of either sign. */
  public static long integer(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      return Units.count(text);
    }
  }

  /** A time above 0. */
  public static long duration(String text) {
    long time = Units.time(text);
    if (time < 1) {
      throw new InputException("it must be at least 1ns");
    }
    return time;
  }

  /** One of an enum's constants, in either case and with {@code -} for {@code _}. */
  public static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    return text ->
        constants.stream()
            .filter(constant -> word(constant).equalsIgnoreCase(text))
            .findFirst()
            .orElseThrow(() ->
                new InputException(
                    Names.unknown("value", text, constants.stream().map(Values::word).toList())));
  }

  /** An enum's constant as users write it. */
  public static String word(Enum<?> constant) {
    return constant.name().length() == 1
        ? constant.name()
        : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A number exactly, without exponent or trailing zeros. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
