package opal.agent.analysis;

import static opal.agent.analysis.ClockedNetwork.JITTER;
import static opal.agent.analysis.ClockedNetwork.latency;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.agent.model.Clocks;
import opal.agent.model.LinkEstimate;
import opal.agent.model.latency.LatencyModel;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.net.topology.Link;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnknownClocksTest {
  private static final String OUT = "arb arc brc";
  private static final String BACK = "bra cra crb";
  private static final String BOTH = OUT + " " + BACK;

  private static ClockedNetwork skewed(long seed) {
    return new ClockedNetwork(seed).clock("a", 3, -10).clock("b", -40, 20).clock("c", 7, 50);
  }

  private static double truth(Findings findings, int index) {
    Link link = findings.topology().links().get(index);
    return latency(link.source(), link.target());
  }

  private static List<LinkEstimate> links(Findings findings) {
    return findings.assessment().links();
  }

  /** Random walks among six nodes, against the rank of the matrix with a column for each clock. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLinkIsIdentifiedExactlyIfNoOffsetsCanHideIt(boolean directed) {
    int[] statuses = new int[2];
    int missed = 0;
    for (int seed = 0; seed < 60; seed++) {
      var network = new ClockedNetwork(seed);
      SplittableRandom random = network.random;
      List<String> nodes = new ArrayList<>(List.of("abcdef".split("")));
      nodes.forEach(
          node -> network.clock(node, random.nextDouble(-50, 50), random.nextDouble(-50, 50)));
      List<String> routes = new ArrayList<>();
      for (int count = random.nextInt(2, 25); count > 0; count--) {
        Collections.shuffle(nodes, random);
        String route = String.join("", nodes.subList(0, random.nextInt(2, 5)));
        routes.add(random.nextInt(6) == 0 ? route + route.charAt(0) : route);
      }
      network.send(String.join(" ", routes), 60 * routes.size(), 0, 100);

      Findings findings =
          new Analyser()
              .model(new LatencyModel())
              .clocks(Clocks.UNKNOWN)
              .directed(directed)
              .analyse(network.records);

      int count = links(findings).size();
      List<double[]> rows = routes.stream().map(route -> row(findings, route, count + 6)).toList();
      for (int link = 0; link < count; link++) {
        double[] unit = new double[count + 6];
        unit[link] = 1;
        List<double[]> more = new ArrayList<>(rows);
        more.add(unit);
        LinkEstimate found = links(findings).get(link);
        assertThat(found.isIdentified()).as("seed %d", seed).isEqualTo(rank(more) == rank(rows));
        statuses[found.isIdentified() ? 1 : 0]++;
        double truth = truth(findings, link);
        missed += found.low() <= truth && truth <= found.high() ? 0 : 1;
        assertThat(truth).isBetween(found.low() - 4 * JITTER, found.high() + 4 * JITTER);
      }
    }
    assertThat(statuses[0]).isGreaterThan(100);
    // Any directed link can be traded against the clock at one of its ends.
    assertThat(statuses[1]).isBetween(directed ? 0 : 100, directed ? 0 : Integer.MAX_VALUE);
    assertThat(missed).isLessThan((statuses[0] + statuses[1]) / 20);
  }

  /** How often a route crosses each link, and then its sign for each node's clock. */
  private static double[] row(Findings findings, String letters, int length) {
    Route route = ClockedNetwork.route(letters);
    double[] row = new double[length];
    for (int hop = 0; hop < route.hops(); hop++) {
      row[findings.topology().requireLink(route.node(hop), route.node(hop + 1))]++;
    }
    row[links(findings).size() + route.source().charAt(0) - 'a']--;
    row[links(findings).size() + route.target().charAt(0) - 'a']++;
    return row;
  }

  private static int rank(List<double[]> rows) {
    return new SingularValueDecomposition(
            MatrixUtils.createRealMatrix(rows.toArray(double[][]::new)))
        .getRank();
  }

  /** Each way back is probed only after the ways out, so the drift's error matters most. */
  @Test
  void estimatesAndWidthsAreThoseOfLeastSquaresOnEveryPacket() {
    ClockedNetwork network = skewed(1);
    int probes = 6000;
    double[] delays = new double[probes];
    double[][] rows = new double[probes][7];
    for (int i = 0; i < probes; i++) {
      String route = (i < probes / 2 ? OUT : BACK).split(" ")[i % 3];
      long[] stamps = network.send(route, 0.1 * i);
      delays[i] = (stamps[1] - stamps[0]) / 1e6;
      for (int end = 0; end < 2; end++) {
        int node = route.charAt(2 * end) - 'a';
        rows[i][node] = 1;
        if (node > 0) {
          rows[i][1 + 2 * node] = 2 * end - 1;
          rows[i][2 + 2 * node] = (2 * end - 1) * (stamps[end] - ClockedNetwork.START) / 1e9;
        }
      }
    }
    var dense = new OLSMultipleLinearRegression();
    dense.setNoIntercept(true);
    dense.newSampleData(delays, rows);

    Findings findings = network.analyse(Clocks.UNKNOWN);

    for (int node = 0; node < 3; node++) {
      LinkEstimate found = findings.link("r", String.valueOf((char) ('a' + node)));
      double error = dense.estimateRegressionParametersStandardErrors()[node];
      // The weights are estimated, where the dense fit's are equal; and widths come from batches.
      assertThat(found.value())
          .isCloseTo(dense.estimateRegressionParameters()[node], within(error / 5));
      assertThat(found.precision() / (1.96 * error)).isBetween(0.8, 1.3);
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"true, false", "false, false", "true, true", "false, true"})
  void intervalsHoldAndDriftIsNotTakenForBursts(boolean interleaved, boolean queues) {
    int runs = 300;
    double covered = 0;
    int complaints = 0;
    for (int run = 0; run < runs; run++) {
      ClockedNetwork network = skewed(run);
      if (queues) {
        network.wait = (_, _, _) -> 0.5 * (network.random.nextExponential() - 1);
      }
      network
          .send(interleaved ? BOTH : OUT, 1500, 0, 500)
          .send(interleaved ? BOTH : BACK, 1500, 500, 1000);
      Findings findings = network.analyse(Clocks.UNKNOWN);
      for (int link = 0; link < 3; link++) {
        LinkEstimate found = links(findings).get(link);
        covered +=
            found.low() <= truth(findings, link) && truth(findings, link) <= found.high() ? 1 : 0;
      }
      ModelCheck check = findings.check();
      boolean steps = !findings.changes().orElseThrow().all().isEmpty();
      complaints += check.dependence().isPresent() || check.misfit().isPresent() || steps ? 1 : 0;
    }

    assertThat(covered / (3 * runs)).isBetween(0.92, 0.98);
    assertThat(complaints).isLessThan(runs / 20);
  }

  /** The last offset is that of a clock that started in 1970. */
  @ParameterizedTest
  @ValueSource(doubles = {5 * 3.6e6, -30 * 3.6e6, -1.799e12})
  void clocksThatWereNeverSetLoseNoPrecision(double offset) {
    Findings near = skewed(2).send(BOTH, 6000, 0, 86_400).analyse(Clocks.UNKNOWN);
    Findings far =
        skewed(2).clock("b", offset, 20).send(BOTH, 6000, 0, 86_400).analyse(Clocks.UNKNOWN);

    for (int link = 0; link < 3; link++) {
      LinkEstimate expected = links(near).get(link);
      assertThat(expected.value()).isCloseTo(truth(near, link), within(0.004));
      assertThat(links(far).get(link).value()).isCloseTo(expected.value(), within(1e-4));
      assertThat(links(far).get(link).precision() / expected.precision()).isBetween(0.7, 1.3);
    }
    assertThat(far.changes().orElseThrow().all()).isEmpty();
  }

  @Test
  void delaysWithoutJitterAreFittedToTheNanosecond() {
    ClockedNetwork network = skewed(0).clock("a", 3, 0);
    network.wait = (_, _, _) -> 0;

    Findings findings = network.send(BOTH, 3000, 0, 100).analyse(Clocks.UNKNOWN);

    for (int link = 0; link < 3; link++) {
      assertThat(links(findings).get(link).value()).isCloseTo(truth(findings, link), within(2e-6));
    }
  }

  /** A queue that fills one way moves the delays as drift does, but for its shape. */
  @ParameterizedTest
  @CsvSource({"false, 0, true", "true, 0, true", "false, 7.2e6, true", "false, 0, false"})
  void aStepIsFoundAmidDrift(boolean directed, double offset, boolean back) {
    ClockedNetwork network = skewed(3).clock("c", offset, 50);
    network.wait =
        (from, to, seconds) ->
            JITTER * network.random.nextGaussian()
                + (seconds >= 400 && (to.equals("b") || (from.equals("b") && !directed)) ? 3 : 0);
    network.send(back ? BOTH : OUT, 12_000, 0, 1000);

    Findings findings =
        new Analyser()
            .clocks(Clocks.UNKNOWN)
            .directed(directed)
            .analyse(network.records)
            .latency()
            .orElseThrow();

    assertThat(findings.changes().orElseThrow().unexplained()).isEmpty();
    assertThat(findings.changes().orElseThrow().all())
        .singleElement()
        .satisfies(change -> {
          assertThat(change.links()).containsExactly(findings.topology().requireLink("r", "b"));
          assertThat(change.seconds()).isCloseTo(400, within(1.0));
          assertThat(change.shift()).isCloseTo(3, within(0.1));
        });
  }

  @Test
  void directionsAreKnownOnlyByTheirSum() {
    Findings findings =
        new Analyser()
            .model(new LatencyModel())
            .clocks(Clocks.UNKNOWN)
            .directed(true)
            .analyse(skewed(4).send("ab ba", 2000, 0, 100).records);

    assertThat(findings.hiddenByClocks()).containsExactly(0, 1);
    assertThat(links(findings))
        .allSatisfy(link -> {
          assertThat(link.status()).isEqualTo(LinkEstimate.Status.AMBIGUOUS);
          assertThat(link.low()).isZero();
          assertThat(link.high()).isCloseTo(2 * latency("a", "b"), within(0.02));
        });
  }

  @Test
  void roundTripsAreAsBeforeAndOnlyTheyGiveFloors() {
    ClockedNetwork pings = skewed(5).send("ara brb", 2000, 0, 100);
    assertThat(links(pings.analyse(Clocks.UNKNOWN)))
        .isEqualTo(links(pings.analyse(Clocks.SYNCHRONISED)));

    Findings mixed = pings.send("arc cra", 2000, 0, 100).analyse(Clocks.UNKNOWN);

    assertThat(IntStream.range(0, 3).filter(link -> links(mixed).get(link).isIdentified()))
        .hasSize(3);
    assertThat(mixed.link("a", "r").floor()).isCloseTo(latency("a", "r"), within(4 * JITTER));
    assertThat(mixed.link("c", "r").floor()).isNaN();
  }

  @Test
  void aWhatIfIsRefusedAsItWouldLoseTheDrift() {
    Findings findings =
        new Analyser()
            .model(new LatencyModel())
            .clocks(Clocks.UNKNOWN)
            .keepOutcomes()
            .analyse(skewed(6).send(BOTH, 600, 0, 10).records);

    assertThatThrownBy(findings::whatIf)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("drift");
  }
}
