package opal.agent.internal.linear;

import static opal.agent.internal.linear.GramMatrix.WIDTH;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import opal.net.route.ProbeSet;

/**
 * A preconditioner for a {@link GramSolver} that solves the links at each node exactly, as {@link
 * NodeGroups} explains. It works on all the links even where the matrix has fewer unknowns: though
 * they are dependent, that takes several times fewer steps.
 */
public final class NodePreconditioner {
  private final SparsityPattern pattern;
  private final List<double[]> entries;
  private final GramMatrix directions;

  /**
   * Takes the matrix's rows as they are over all the links.
   *
   * @param directions a row for each link, of how far it moves each of the matrix's unknowns
   */
  public NodePreconditioner(
      ProbeSet probes, List<int[]> links, List<double[]> entries, GramMatrix directions) {
    pattern = new SparsityPattern(probes.links(), 0, links.toArray(int[][]::new), probes, true);
    this.entries = entries;
    this.directions = directions;
  }

  /**
   * What writes a preconditioned bundle under some weights of the rows, unless a node is singular.
   */
  public Optional<BiConsumer<double[], double[]>> at(double[] weights) {
    var matrix = new BlockSum(pattern);
    for (int row = 0; row < weights.length; row++) {
      matrix.addRankOne(row, entries.get(row), weights[row]);
    }
    boolean[] active = new boolean[pattern.size];
    for (int link = 0; link < active.length; link++) {
      active[link] = matrix.diagonal[link] > 0;
    }
    double[][] byLink = new double[pattern.size][WIDTH];
    double[][] solved = new double[pattern.size][WIDTH];
    return GroupInverses.of(pattern.groups(), matrix, active)
        .map(inverses ->
            (residual, scaled) -> {
              for (int link = 0; link < byLink.length; link++) {
                directions.gather(link, residual, byLink[link]);
                Arrays.fill(solved[link], 0);
              }
              inverses.addSolutions(byLink, solved);
              Arrays.fill(scaled, 0);
              for (int link = 0; link < byLink.length; link++) {
                directions.scatter(link, 1, solved[link], scaled);
              }
            });
  }
}
