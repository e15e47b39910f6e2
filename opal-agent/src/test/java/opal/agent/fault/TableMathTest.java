package opal.agent.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TableMathTest {
  @Test
  void agreesWithStrictMath() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      double x = random.nextDouble(-1, 1) * StrictMath.pow(700, random.nextDouble(-2, 1));
      double power = StrictMath.exp(x);
      double tolerance = 1e-15 * Math.max(1, Math.abs(x));
      assertThat(TableMath.exp(x)).isCloseTo(power, within(power * tolerance));
      assertThat(TableMath.log(power)).isCloseTo(StrictMath.log(power), within(tolerance));
    }
    assertThat(TableMath.log(0)).isNegative().isInfinite();
    assertThat(TableMath.log(-1)).isNaN();
    assertThat(TableMath.exp(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(TableMath.exp(Double.POSITIVE_INFINITY)).isInfinite();
  }
}
