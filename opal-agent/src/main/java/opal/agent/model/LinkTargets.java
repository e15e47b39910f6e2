package opal.agent.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.design.Objective;
import opal.agent.design.ProbeInformation;
import opal.agent.design.Targets;
import opal.net.span.SparseVector;

/** The links at some values, in the coordinates of what can be learned of them. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LinkTargets(Inference inference, Learnable learnable, double[] values) {
  /**
   * The links as targets. One that is confounded stands for a sum of links. Under A that counts as
   * a link does, but it cannot be the worst link, or part of any other objective, beside a real
   * one.
   */
  Targets weighted(Objective objective, IntToDoubleFunction weight, IntPredicate matters) {
    int[] links = learnable.representatives();
    boolean sumsCount =
        objective == Criterion.A
            || Arrays.stream(links).filter(matters).noneMatch(learnable::identifies);
    double ofSums = sumsCount ? 1 : Goal.LEAST_WEIGHT;
    return Targets.unknowns(
        withOffsets(
            Goal.LEAST_WEIGHT,
            Arrays.stream(links)
                .mapToDouble(link ->
                    weight.applyAsDouble(link)
                        * (learnable.identifies(link)
                            ? 1
                            : ofSums * inference.confoundedWeight(values[link])))),
        withOffsets(1, Arrays.stream(links).mapToDouble(link -> values[link])));
  }

  /** The offsets of clocks must be learned, but count for next to nothing. */
  private double[] withOffsets(double each, DoubleStream ofLinks) {
    return DoubleStream.concat(
            ofLinks, DoubleStream.generate(() -> each).limit(learnable.offsets()))
        .toArray();
  }

  /** For each link, how far it moves the sum that each representative stands for. */
  List<ProbeInformation> directions() {
    List<IntStream.Builder> coordinates =
        Stream.generate(IntStream::builder).limit(values.length).toList();
    List<DoubleStream.Builder> moves =
        Stream.generate(DoubleStream::builder).limit(values.length).toList();
    int[] pivots = learnable.representatives();
    for (int coordinate = 0; coordinate < pivots.length; coordinate++) {
      SparseVector sum = learnable.sum(pivots[coordinate]);
      for (int k = 0; k < sum.size(); k++) {
        coordinates.get(sum.index(k)).add(coordinate);
        moves.get(sum.index(k)).add(sum.value(k) * slope(sum.index(k)) / slope(pivots[coordinate]));
      }
    }
    return IntStream.range(0, values.length)
        .mapToObj(link ->
            ProbeInformation.rankOne(
                coordinates.get(link).build().toArray(), moves.get(link).build().toArray()))
        .toList();
  }

  /** The derivative, in a link's value, of what adds up along a route. */
  private double slope(int link) {
    return Math.sqrt(inference.confoundedWeight(values[link]));
  }
}
