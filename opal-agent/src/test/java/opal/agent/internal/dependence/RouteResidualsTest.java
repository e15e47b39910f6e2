package opal.agent.internal.dependence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import opal.agent.family.Bernoulli;
import opal.agent.internal.time.Batching;
import opal.agent.internal.time.TimeCells;
import org.junit.jupiter.api.Test;

class RouteResidualsTest {
  /** Each of 4,096 routes over one link is probed once, and 12 in a row are lost. */
  @Test
  void aBurstOnRoutesThatWereProbedOnlyThenShowsAboutTheFittedMean() {
    int routes = 4096;
    TimeCells cells = TimeCells.forBatches();
    IntStream.range(0, routes).forEach(m -> cells.declare(0));
    IntStream.range(0, routes).forEach(m -> cells.add(m, m, 1, m >= 2048 && m < 2060 ? 0 : 1));
    var batches =
        new Batches(
            routes,
            cells::totals,
            visitor -> Batching.ofStream(cells, visitor),
            m -> Batching.ofProbe(cells, m));
    var route =
        new RouteResiduals.Route(new int[] {0}, sums -> sums[0], sums -> sums[0] - sums[1], 1);

    Dependence found =
        new RouteResiduals(1, new Bernoulli())
            .inTime(batches, m -> List.of(route), m -> 12.0 / routes)
            .dependence();
    assertThat(found.chance()).isLessThan(Dependence.CLEAR);
    assertThat(found.ratio(0)).isCloseTo(12, withinPercentage(1));
  }
}
