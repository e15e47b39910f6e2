package opal.agent.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.net.route.PathCost;
import org.junit.jupiter.api.Test;

/** Holds the chains against importance sampling from the prior, written from docs/faults.md. */
class PosteriorTest {
  private static final double THRESHOLD = -StrictMath.log1p(-0.001);

  /** Each link's probability, where {@code hub} says whether all the links meet at one switch. */
  private static double[] byImportance(
      int links, boolean hub, ToDoubleFunction<double[]> likelihood) {
    var random = new SplittableRandom(1);
    double[] faulty = new double[links];
    double all = 0;
    double squares = 0;
    for (int draw = 0; draw < 400_000; draw++) {
      double before = random.nextDouble() < 0.1 ? 1 : 3 + links / 4.0;
      // The two shares are Dirichlet(1, 1, before), drawn by stick breaking.
      double faultyShare = 1 - StrictMath.pow(random.nextDouble(), 1 / (before + 1));
      double marginalShare =
          (1 - faultyShare) * (1 - StrictMath.pow(random.nextDouble(), 1 / before));
      double low = StrictMath.log(1000.0 / 3);
      double mean =
          random.nextDouble() * (low + 0.05 * StrictMath.log(6)) < low
              ? logUniform(random, THRESHOLD / 1000, THRESHOLD / 3)
              : logUniform(random, THRESHOLD / 3, 2 * THRESHOLD);
      double added =
          hub && random.nextDouble() < 1 / (5 + links / 4.0) / 50
              ? logUniform(random, THRESHOLD, 20)
              : 0;
      double[] values = new double[links];
      for (int link = 0; link < links; link++) {
        double kind = added > 0 && random.nextBoolean() ? 0 : random.nextDouble();
        values[link] =
            added
                + (kind < faultyShare
                    ? logUniform(random, THRESHOLD, 20)
                    : kind < faultyShare + marginalShare
                        ? logUniform(random, THRESHOLD / 10, THRESHOLD)
                        : -mean * StrictMath.log(1 - random.nextDouble()));
      }
      double weight = likelihood.applyAsDouble(values);
      all += weight;
      squares += weight * weight;
      for (int link = 0; link < links; link++) {
        faulty[link] += values[link] > THRESHOLD ? weight : 0;
      }
    }
    assertThat(all * all / squares).as("the effective sample").isGreaterThan(2500);
    double total = all;
    return Arrays.stream(faulty).map(sum -> sum / total).toArray();
  }

  private static double logUniform(SplittableRandom random, double low, double high) {
    return low * StrictMath.pow(high / low, random.nextDouble());
  }

  private static double binomial(double attenuation, int sent, int lost) {
    return StrictMath.exp(-(sent - lost) * attenuation)
        * StrictMath.pow(-sent * StrictMath.expm1(-attenuation), lost);
  }

  /**
   * The chains stop at a standard error of 0.02 and the reference has 0.01, so this is 3 of their
   * difference's.
   */
  private static void assertAgree(Faults faults, double[] expected) {
    assertThat(faults.links().stream().mapToDouble(LinkFault::probability).toArray())
        .containsExactly(expected, within(0.067));
    assertThat(faults.converged()).isTrue();
  }

  @Test
  void agreesOnAStarWithFewLosses() {
    Fixture star =
        Fixture.of("a>r", "b>r", "c>r")
            .count("a>r>b", 1000, 997)
            .count("a>r>c", 1000, 999)
            .count("b>r>c", 800, 799);
    assertAgree(
        star.find(),
        byImportance(
            3,
            true,
            x ->
                binomial(x[0] + x[1], 1000, 3)
                    * binomial(x[0] + x[2], 1000, 1)
                    * binomial(x[1] + x[2], 800, 1)));
  }

  @Test
  void agreesOnLinksInSeriesUnderARoundTrip() {
    Fixture line =
        Fixture.of("a>b", "b>c", "c>d", "d>e")
            .count("a>b>c>d>e>d>c>b>a", 200, 190)
            .count("a>b>a", 40, 40);
    assertAgree(
        line.find(),
        byImportance(
            4,
            false,
            x -> binomial(2 * (x[0] + x[1] + x[2] + x[3]), 200, 10) * binomial(2 * x[0], 40, 0)));
  }

  @Test
  void agreesWherePathsAreUnknown() {
    Fixture square = Fixture.of("a>b", "b>d", "a>c", "c>d").count("a>b", 300, 300);
    int[] lost = {4, 0, 2};
    List<UnroutedFlow> flows =
        IntStream.of(lost).mapToObj(each -> new UnroutedFlow("a", "d", 300, 300 - each)).toList();
    assertAgree(
        square.finder().with(square.topology, PathCost.HOPS, flows).find(square.evidence),
        byImportance(
            4,
            false,
            x ->
                IntStream.of(lost)
                    .mapToDouble(
                        each -> binomial(x[0] + x[1], 300, each) + binomial(x[2] + x[3], 300, each))
                    .reduce(binomial(x[0], 300, 0), (a, b) -> a * b)));
  }
}
