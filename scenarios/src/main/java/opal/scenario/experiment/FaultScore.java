package opal.scenario.experiment;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;

/**
 * How well a run named the faulty links.
 *
 * @param faults the links whose configured loss is above the threshold at the end
 * @param named the links that the agent gave a probability over 0.5
 * @param found the links that are both
 * @param inDoubt the links that it had not settled
 * @param answer the agent's whole answer, kept for the first run alone
 */
public record FaultScore(int faults, int named, int found, int inDoubt, Optional<Faults> answer) {
  static FaultScore of(Faults answer, double[] loss, boolean keep) {
    IntPredicate faulty = link -> loss[link] > answer.threshold();
    List<Integer> named = answer.named();
    return new FaultScore(
        (int) IntStream.range(0, loss.length).filter(faulty).count(),
        named.size(),
        (int) named.stream().filter(faulty::test).count(),
        answer.unsettled().size(),
        Optional.of(answer).filter(whole -> keep));
  }

  /** The faults that were missed, and the healthy links that were named. */
  public int mistakes() {
    return faults + named - 2 * found;
  }
}
