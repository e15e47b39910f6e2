package opal.agent.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import opal.agent.internal.linear.GramMatrix;
import opal.agent.internal.linear.GramSolver;
import opal.agent.internal.linear.NodePreconditioner;
import opal.net.route.ProbeSet;

/** A design problem's information as sparse rows, for evaluations that form no matrix. */
final class SparseProblem {
  /** Nodes are solved exactly where the diagonal alone needs more steps than these. */
  private static final int FEW_STEPS = 20;

  /**
   * The terms of rank one of some matrices.
   *
   * @param owners for each, the index of its matrix
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Rows(List<int[]> columns, List<double[]> entries, int[] owners) {
    static Rows of(List<? extends ProbeInformation> matrices) {
      List<int[]> columns = new ArrayList<>();
      List<double[]> entries = new ArrayList<>();
      IntStream.Builder owners = IntStream.builder();
      for (int m = 0; m < matrices.size(); m++) {
        for (ProbeInformation.RankOne term : matrices.get(m).terms()) {
          columns.add(term.links);
          entries.add(term.v);
          owners.add(m);
        }
      }
      return new Rows(columns, entries, owners.build().toArray());
    }

    GramMatrix matrix(int dimension) {
      return new GramMatrix(dimension, columns, entries);
    }
  }

  final GramMatrix rows;
  final int[] owners;
  final int probes;
  private Optional<NodePreconditioner> byNode = Optional.empty();
  private int[] ownersOverLinks = {};

  /** Takes what {@link DesignProblem#sampled} does. */
  SparseProblem(
      DesignProblem problem,
      ProbeSet network,
      List<ProbeInformation> overLinks,
      Supplier<List<ProbeInformation>> directions) {
    Rows own = Rows.of(problem.probes);
    probes = problem.probes.size();
    rows = own.matrix(problem.dimension());
    owners = own.owners;
    // The nodes' links say nothing of other unknowns, such as the offsets of clocks.
    boolean onlyLinks = overLinks.stream().allMatch(probe -> probe.extent <= network.links());
    if (onlyLinks
        && !information(problem.roundRobin())
            .converges(
                new SplittableRandom(0), SampledEvaluation.Effort.STEP.tolerance(), FEW_STEPS)) {
      Rows all = Rows.of(overLinks);
      ownersOverLinks = all.owners;
      byNode =
          Optional.of(
              new NodePreconditioner(
                  network,
                  all.columns,
                  all.entries,
                  Rows.of(directions.get()).matrix(problem.dimension())));
    }
  }

  /** The information of so many packets of each probe. */
  GramSolver information(double[] packets) {
    return new GramSolver(
        rows,
        ProbeInformation.pick(packets, owners),
        byNode.flatMap(nodes -> nodes.at(ProbeInformation.pick(packets, ownersOverLinks))));
  }
}
