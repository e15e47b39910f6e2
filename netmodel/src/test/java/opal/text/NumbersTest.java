package opal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "0.1, 0.1",
    "-2.5, -2.5",
    "0.99999999996, 1",
    "999999999.96, 1000000000",
    "1234567890.5, 1234567891",
    "12345678901234, 12345678900000",
    "0.000001, 0.000001",
    "0.00000012, 1.2e-7",
    "3e-300, 3e-300",
    "2.5e20, 2.5e+20"
  })
  void writesTenDigitsWithoutTrailingZeros(double value, String text) {
    assertThat(Numbers.exact(value)).isEqualTo(text);
  }

  @Test
  void roundsAsTheFullExpansionDoesAtEverySizeAndBesideTies() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      double digits = random.nextLong(1_000_000_000, 10_000_000_000L);
      double value =
          (digits + (i % 2 == 0 ? 0.5 : random.nextDouble()))
              * StrictMath.pow(10, random.nextInt(-30, 8))
              * (i % 3 == 0 ? -1 : 1);
      if (value != (int) value) {
        assertThat(new BigDecimal(Numbers.exact(value)))
            .isEqualByComparingTo(new BigDecimal(value).round(new MathContext(10)));
      }
    }
  }
}
