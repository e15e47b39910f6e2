package opal.agent.model.werner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.Lab;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.LinkEstimate;
import opal.agent.model.werner.WernerModel.Measurement;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Uniform;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.quantum.BellPair;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WernerTest {
  private static final int SHOTS = 100_000;

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static Topology withInfidelities(Topology topology, double... infidelities) {
    var values = Arrays.stream(infidelities).iterator();
    return topology.map(
        link -> link.with(Attribute.LOSS, 0).with(Attribute.INFIDELITY, values.next()));
  }

  /** A chain of links, with the one probe from end to end. */
  private static Lab chain(Measurement measurement, double... infidelities) {
    List<String> nodes =
        IntStream.rangeClosed(0, infidelities.length).mapToObj(i -> "n" + i).toList();
    var chain =
        new Topology(
            IntStream.range(0, infidelities.length)
                .mapToObj(i -> new Link(nodes.get(i), nodes.get(i + 1)))
                .toList(),
            false);
    return new Lab(
        new WernerModel(measurement),
        withInfidelities(chain, infidelities),
        List.of(new Probe("p", List.of(new Route(nodes)))));
  }

  private static Lab star(Measurement measurement, double... infidelities) {
    return Lab.betweenLeaves(
        new WernerModel(measurement),
        withInfidelities(Generators.star(infidelities.length), infidelities),
        ProbeGenerator.Kind.UNICAST);
  }

  private static DensityMatrix endToEnd(double[] infidelities) {
    return Arrays.stream(infidelities)
        .mapToObj(DensityMatrix::werner)
        .reduce(DensityMatrix::swap)
        .orElseThrow();
  }

  /** The probability that a probe finds an error, from density matrices. */
  private static double error(Measurement measurement, double... infidelities) {
    DensityMatrix pair = endToEnd(infidelities);
    return measurement == Measurement.LOCAL
        ? pair.disagreement()
        : 1 - pair.reversed().swap(pair).bell(0);
  }

  private static void assertFrequency(double count, double probability) {
    assertThat(count / SHOTS)
        .isCloseTo(
            probability,
            within(1e-12 + 4 * Math.sqrt(Math.abs(probability * (1 - probability)) / SHOTS)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0.1", "0.75", "0.05 0.3", "0.2 0 0.6", "0.01 0.12 0.07 0.2"})
  void simulatedPairsMatchDensityMatrices(String links) {
    double[] infidelities = numbers(links);
    for (Measurement measurement : Measurement.values()) {
      Lab lab = chain(measurement, infidelities);
      var simulator = new Simulator(new RandomStreams(1, 0, 0));
      long[] errors = {0};
      Flow flow =
          new Network(simulator, lab.topology)
              .connect(lab.probes.get(0), 0, (seq, at, flipped) -> errors[0] += flipped ? 1 : 0);
      for (int shot = 0; shot < SHOTS; shot++) {
        flow.send(shot, lab.model.payload().orElseThrow());
        simulator.run();
      }
      assertFrequency((double) errors[0], error(measurement, infidelities));
      assertThat(simulator.now()).isEqualTo(SHOTS * Time.MILLISECOND * infidelities.length);
    }
  }

  @Test
  void swappingGivesEachBellStateItsShare() {
    double[] infidelities = {0.3, 0.1, 0.2};
    List<Link> links = chain(Measurement.LOCAL, infidelities).topology.links();
    var random = new SplittableRandom(1);
    Map<BellPair, Integer> counts = new EnumMap<>(BellPair.class);
    for (int shot = 0; shot < SHOTS; shot++) {
      BellPair pair = BellPair.PHI_PLUS;
      for (Link link : links) {
        pair = pair.crossed(link, random);
      }
      counts.merge(pair, 1, Integer::sum);
    }
    for (int state = 0; state < 4; state++) {
      assertFrequency(counts.get(BellPair.values()[state]), endToEnd(infidelities).bell(state));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1", "0.05 0.3 0.01", "0.2 0.75", "0.75 0.75"})
  void theInformationIsThatOfTheDensityMatrices(String links) {
    double[] infidelities = numbers(links);
    for (Measurement measurement : Measurement.values()) {
      Lab lab = chain(measurement, infidelities);
      double p = error(measurement, infidelities);
      assertThat(lab.model.measure().orElseThrow().mean(lab.probes.crossed(0), infidelities))
          .isCloseTo(p, within(1e-12));
      double[] gradient = new double[infidelities.length];
      for (int link = 0; link < gradient.length; link++) {
        double[] above = infidelities.clone();
        double[] below = infidelities.clone();
        above[link] += 1e-5;
        below[link] -= 1e-5;
        gradient[link] = (error(measurement, above) - error(measurement, below)) / 2e-5;
      }
      double[][] information = lab.inference.information(infidelities).get(0).matrix();
      for (int i = 0; i < gradient.length; i++) {
        for (int j = 0; j < gradient.length; j++) {
          assertThat(information[i][j])
              .isCloseTo(gradient[i] * gradient[j] / (p * (1 - p)), within(1e-7));
        }
      }
    }
  }

  /**
   * Evidence in which every probe was measured equally often, and found these numbers of errors.
   */
  private static Evidence errors(Lab lab, double trials, double... errors) {
    var evidence = new Evidence(lab.model, lab.probes.all());
    for (int m = 0; m < errors.length; m++) {
      evidence.add(m, new double[] {trials, trials, trials, errors[m]});
    }
    return evidence;
  }

  private static double logLikelihood(Lab lab, Evidence evidence, double[] infidelities) {
    double sum = 0;
    for (int m = 0; m < lab.probes.size(); m++) {
      double w =
          Arrays.stream(lab.probes.crossed(m))
              .mapToDouble(link -> 1 - 4 * infidelities[link] / 3)
              .reduce(1, (a, b) -> a * b);
      double agree = lab.model.measurement().equals("local") ? (1 + w) / 2 : (1 + 3 * w * w) / 4;
      double errors = evidence.tally(m, 1);
      sum +=
          (evidence.count(m) - errors) * StrictMath.log(agree)
              + (errors > 0 ? errors * StrictMath.log(1 - agree) : 0);
    }
    return sum;
  }

  /**
   * Inside the range, with a link at 0, with no error at all, and with more errors than any link
   * explains.
   */
  @ParameterizedTest
  @CsvSource({
    "LOCAL, 10 14 19",
    "LOCAL, 2 3 20",
    "LOCAL, 0 0 0",
    "LOCAL, 8 55 52",
    "LOCAL, 60 51 55",
    "JOINT, 30 41 52",
    "JOINT, 4 6 50",
    "JOINT, 20 80 74"
  })
  void noPointOfAGridIsLikelierThanTheEstimate(Measurement measurement, String errors) {
    Lab lab = star(measurement, 0, 0, 0);
    Evidence evidence = errors(lab, 100, numbers(errors));
    double best =
        IntStream.range(0, 51 * 51 * 51)
            .mapToDouble(i ->
                logLikelihood(
                    lab,
                    evidence,
                    new double[] {i % 51 * 0.015, i / 51 % 51 * 0.015, i / (51 * 51) * 0.015}))
            .max()
            .orElseThrow();
    assertThat(logLikelihood(lab, evidence, lab.inference.estimate(evidence)))
        .isGreaterThan(best - 1e-6);
  }

  @ParameterizedTest
  @EnumSource(Measurement.class)
  void exactFrequenciesGiveTheTruth(Measurement measurement) {
    Lab lab = star(measurement, 0.001, 0.04, 0.3, 0.5);
    double[] errors =
        IntStream.range(0, lab.probes.size())
            .mapToDouble(m ->
                1e6
                    * error(
                        measurement,
                        Arrays.stream(lab.probes.crossed(m))
                            .mapToDouble(link -> lab.truth[link])
                            .toArray()))
            .toArray();
    assertThat(lab.inference.estimate(errors(lab, 1e6, errors)))
        .containsExactly(lab.truth, within(1e-8));
  }

  @Test
  void linksInSeriesHaveOnlyARangeAndAJointValue() {
    Lab lab = chain(Measurement.LOCAL, 0.06, 0.15);
    Fit fit = lab.inference.fit(errors(lab, 1e6, 1e6 * error(Measurement.LOCAL, 0.06, 0.15)));
    double together = 1 - endToEnd(lab.truth).bell(0);
    assertThat(fit.assessment().confounded()).containsExactly(List.of(0, 1));
    for (LinkEstimate link : fit.assessment().links()) {
      assertThat(link.status()).isEqualTo(LinkEstimate.Status.AMBIGUOUS);
      assertThat(link.low()).isZero();
      assertThat(link.high()).isBetween(together, together + 0.002);
    }
    assertThat(fit.shared().get(0).together().value()).isCloseTo(together, within(1e-8));
  }

  @Test
  void aLinkWithoutSignalHasTheBinomialsInterval() {
    Lab lab = chain(Measurement.LOCAL, 0.75);
    LinkEstimate link = lab.inference.assess(errors(lab, 10_000, 5_020)).links().get(0);
    assertThat(List.of(link.value(), link.high())).containsOnly(0.75);
    assertThat(link.low()).isCloseTo(1.5 * (0.5 - 1.96 * 0.5 / 100), within(1e-3));
  }

  @Test
  void evidenceOfAnotherMeasurementIsRefused() {
    Evidence local = errors(chain(Measurement.LOCAL, 0.1), 100, 5);
    assertThatThrownBy(() -> chain(Measurement.JOINT, 0.1).inference.estimate(local))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "LOCAL, greedy, 0.001, 4000",
    "LOCAL, greedy, 0.05, 2000",
    "JOINT, greedy, 0.05, 2000",
    "LOCAL, uniform, 0.5, 2000",
    "JOINT, uniform, 0.3, 3000"
  })
  void intervalsCoverAndAreTight(
      Measurement measurement, String scheduler, double level, long budget) {
    int runs = 150;
    Lab lab =
        star(measurement, new SplittableRandom(1).doubles(8, 0.8 * level, 1.2 * level).toArray());
    Designer designer = lab.designer();
    var covered = new SummaryStatistics();
    var widths = new SummaryStatistics();
    for (int run = 0; run < runs; run++) {
      Learner learner =
          lab.run(designer, scheduler.equals("greedy") ? new Greedy() : new Uniform(), budget, run);
      List<LinkEstimate> links = learner.view().assessment().links();
      assertThat(logLikelihood(lab, learner.evidence(), learner.estimate()))
          .isGreaterThan(logLikelihood(lab, learner.evidence(), lab.truth));
      double[] variances = designer.problem(lab.truth).variances(learner.allocation());
      for (int link = 0; link < variances.length; link++) {
        covered.addValue(
            links.get(link).low() <= lab.truth[link] && lab.truth[link] <= links.get(link).high()
                ? 1
                : 0);
        widths.addValue(links.get(link).precision() / (1.96 * Math.sqrt(variances[link] / budget)));
      }
    }

    // With 1,200 intervals, 93% is three standard errors below 95%.
    assertThat(covered.getMean()).isGreaterThanOrEqualTo(0.93);
    // Near 0 a link has seen an error or two, and an interval as narrow as the bound would not
    // cover.
    if (level > 0.01) {
      assertThat(widths.getMean()).isLessThan(1.3);
    }
  }
}
