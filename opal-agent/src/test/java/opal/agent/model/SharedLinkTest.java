package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import opal.agent.Lab;
import opal.agent.model.loss.LossModel;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.trace.Delivery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Two senders probe every leaf of a star thinly. Only the route between the two, which is probe 0,
 * tells their links from all the others.
 */
class SharedLinkTest {
  private static final double LOSS = 0.05;
  private static final double ROUTE_LOSS = 1 - (1 - LOSS) * (1 - LOSS);

  private static Lab star(int links) {
    List<Probe> probes = new ArrayList<>();
    for (int leaf = 2; leaf <= links; leaf++) {
      for (int sender = 1; sender < Math.min(3, leaf); sender++) {
        var route = new Route(List.of("n" + sender, "n0", "n" + leaf));
        probes.add(new Probe("p" + probes.size(), List.of(route)));
      }
    }
    return new Lab(
        new LossModel(),
        Generators.star(links).map(link -> link.with(Attribute.LOSS, LOSS)),
        probes);
  }

  private static Evidence totals(Lab lab, int between, int toEachLeaf, SplittableRandom random) {
    var evidence = new Evidence(lab.model, lab.probes.all());
    for (int m = 0; m < lab.probes.size(); m++) {
      int sent = m == 0 ? between : toEachLeaf;
      evidence.add(m, sent, random.doubles(sent).filter(draw -> draw >= ROUTE_LOSS).count());
    }
    return evidence;
  }

  @ParameterizedTest
  @CsvSource({"5, 25", "25, 25", "300, 10", "2000, 10"})
  void aSendersIntervalCovers(int between, int toEachLeaf) {
    Lab lab = star(240);
    var random = new SplittableRandom(between);
    int runs = 200;
    int covered = 0;
    int misfits = 0;
    for (int run = 0; run < runs; run++) {
      Fit fit = lab.inference.fit(totals(lab, between, toEachLeaf, random));
      LinkEstimate sender = fit.assessment().links().get(0);
      covered += sender.low() <= LOSS && LOSS <= sender.high() ? 1 : 0;
      misfits += fit.diagnostics().misfits().isEmpty() ? 0 : 1;
    }
    assertThat((double) covered / runs).isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / runs));
    assertThat((double) misfits).isLessThan(0.005 * runs + 4 * Math.sqrt(0.005 * runs));
  }

  @Test
  void theUpperEndIsAsTightAsTheRouteBetweenTheSendersAllows() {
    Lab lab = star(240);
    int between = 2000;
    LinkEstimate sender =
        lab.inference.assess(totals(lab, between, 10, new SplittableRandom(1))).links().get(0);
    // Half the variance is the route's, and the rest that of the senders' difference.
    double error = Math.sqrt(ROUTE_LOSS * (1.0 / between + 2.0 / (238 * 10))) / 2;
    assertThat(sender.high()).isBetween(LOSS - 2 * error, LOSS + 6 * error);
  }

  @Test
  void aRouteThatHasLostNothingYetIsStillPlannedFor() {
    Lab lab = star(1500);
    Designer designer = lab.designer();
    Evidence evidence = totals(lab, 0, 5, new SplittableRandom(1));
    evidence.add(0, 5, 5);
    double planned = designer.problem(evidence).solve(0.99).shares()[0];
    // With equal losses the best share is 1 in 2√L.
    assertThat(planned * 2 * Math.sqrt(1500)).isBetween(0.3, 2.0);
  }

  @Test
  @Tag("slow")
  void roundRobinOverThinRoutesShowsNoDependence() {
    Lab lab = star(6000);
    var random = new SplittableRandom(1);
    var evidence = new Evidence(lab.model, lab.probes.all());
    var delivery = new Delivery();
    for (int seq = 0; seq < 25 * lab.probes.size(); seq++) {
      delivery.start(seq, seq % lab.probes.size(), 1, 0);
      if (random.nextDouble() >= ROUTE_LOSS) {
        delivery.arrive(0, 1, false);
      }
      evidence.accept(delivery);
    }
    assertThat(lab.inference.fit(evidence).diagnostics().dependence()).isEmpty();
  }
}
