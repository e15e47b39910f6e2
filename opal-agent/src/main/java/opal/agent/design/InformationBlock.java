package opal.agent.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.linear.ConnectedComponents;

/**
 * One diagonal block of a problem's information matrix: coordinates that no probe ties to the
 * others, with their probes. Dense algebra is needed only within a block.
 */
final class InformationBlock {
  final ProbeInformation[] probes;
  final double[] costs;

  /** Whether the criterion is tr(W C), as against D. Only the solvers for those two read it. */
  final boolean trace;

  final WeightMatrix weights;

  /** The indices of the targets that depend on it, and their gradients in its coordinates. */
  final int[] targets;

  final ProbeInformation.RankOne[] gradients;

  /** The indices of this block's probes in the whole problem. */
  final int[] members;

  /** The indices of its coordinates there. */
  final int[] coordinates;

  private InformationBlock(
      DesignProblem problem, int[] coordinates, int[] members, int[] targets, int[] within) {
    this.coordinates = coordinates;
    this.members = members;
    this.targets = targets;
    probes =
        Arrays.stream(members)
            .mapToObj(m -> problem.probes.get(m).restrict(within))
            .toArray(ProbeInformation[]::new);
    costs = ProbeInformation.pick(problem.costs, members);
    trace = problem.objective != Criterion.D;
    gradients =
        Arrays.stream(targets)
            .mapToObj(t -> (ProbeInformation.RankOne) problem.targets.gradients[t].restrict(within))
            .toArray(ProbeInformation.RankOne[]::new);
    weights = weighted(t -> problem.targets.weights[t]);
  }

  /** The matrix W for a weight of each target, by its index in the whole problem. */
  WeightMatrix weighted(IntToDoubleFunction weight) {
    return new WeightMatrix(dimension(), gradients, i -> weight.applyAsDouble(targets[i]));
  }

  /** A target ties coordinates together as a probe does. One that has none belongs to no block. */
  static List<InformationBlock> split(DesignProblem problem) {
    List<ProbeInformation> gradients = List.of(problem.targets.gradients);
    int dimension = problem.dimension();
    List<int[]> groups =
        ConnectedComponents.of(
                IntStream.range(0, dimension),
                Stream.concat(problem.probes.stream(), gradients.stream()).map(each -> each.links))
            .stream()
            .map(group -> group.stream().mapToInt(i -> i).toArray())
            .toList();
    int[] group = new int[dimension];
    int[] within = new int[dimension];
    for (int g = 0; g < groups.size(); g++) {
      for (int i = 0; i < groups.get(g).length; i++) {
        group[groups.get(g)[i]] = g;
        within[groups.get(g)[i]] = i;
      }
    }
    List<int[]> members = byGroup(problem.probes, group, groups.size());
    List<int[]> targets = byGroup(gradients, group, groups.size());
    return IntStream.range(0, groups.size())
        .mapToObj(g ->
            new InformationBlock(problem, groups.get(g), members.get(g), targets.get(g), within))
        .toList();
  }

  private static List<int[]> byGroup(List<ProbeInformation> items, int[] group, int groups) {
    List<IntStream.Builder> indices = Stream.generate(IntStream::builder).limit(groups).toList();
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i).links.length > 0) {
        indices.get(group[items.get(i).links[0]]).add(i);
      }
    }
    return indices.stream().map(each -> each.build().toArray()).toList();
  }

  int dimension() {
    return coordinates.length;
  }

  /** This block's entries of an array over all probes. */
  double[] own(double[] all) {
    return ProbeInformation.pick(all, members);
  }

  /** The information bought by an amount of budget for each of this block's probes. */
  double[][] information(double[] amounts) {
    double[][] sum = new double[dimension()][dimension()];
    for (int m = 0; m < probes.length; m++) {
      if (amounts[m] > 0) {
        probes[m].addTo(sum, amounts[m] / costs[m]);
      }
    }
    return sum;
  }

  CriterionDerivatives evaluate(double[] amounts) {
    return new CriterionDerivatives(this, information(amounts));
  }
}
