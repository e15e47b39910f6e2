package opal.agent.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.agent.design.DesignProblem;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.LinkEstimate;
import org.jspecify.annotations.Nullable;

/** Judges whether a fit has earned a target precision, and says which links still need probes. */
final class PrecisionCheck {
  private final Designer designer;
  private final double target;

  /** The links that could still hide a burst, or seem dead, once all others are precise. */
  private int[] unconfirmed = new int[0];

  /** The shares that serve just those links; null until they are asked for. */
  private double @Nullable [] confirming;

  PrecisionCheck(Designer designer, double target) {
    this.designer = designer;
    this.target = target;
  }

  /** Judges the run's latest fit, and remembers the links that alone keep it from the target. */
  boolean update(Fit fit) {
    List<LinkEstimate> links = fit.assessment().links();
    // No design sends probes over a dead link, so its interval must be narrowed as a quiet one's
    // is.
    IntPredicate wide =
        link -> !(links.get(link).isIdentified() && links.get(link).precision() <= target);
    boolean nearly = judged().filter(wide).allMatch(link -> links.get(link).value() == 1);
    unconfirmed =
        nearly
            ? IntStream.concat(judged().filter(wide), Arrays.stream(unconfirmed(fit)))
                .distinct()
                .toArray()
            : new int[0];
    confirming = null;
    return reaches(fit);
  }

  boolean reaches(Fit fit) {
    return widest(fit.assessment().links()) <= target && unconfirmed(fit).length == 0;
  }

  /** The widest half-interval among the links that are judged; +∞ if one is not identified. */
  double widest(List<LinkEstimate> links) {
    return judged()
        .mapToObj(links::get)
        .mapToDouble(link -> link.isIdentified() ? link.precision() : Double.POSITIVE_INFINITY)
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The design problem for the links that still need probes. */
  DesignProblem problem(Evidence evidence) {
    return unconfirmed.length == 0
        ? designer.problem(evidence)
        : designer.given(evidence).problem(designer.inference().smoothed(evidence), unconfirmed);
  }

  /** Whether only unconfirmed links keep the run going. */
  boolean confirming() {
    return unconfirmed.length > 0;
  }

  /** The shares that serve those links. */
  double[] shares(Evidence evidence) {
    if (confirming == null) {
      confirming = problem(evidence).solve(0.99).shares();
    }
    return confirming;
  }

  private int[] unconfirmed(Fit fit) {
    int links = (int) judged().count();
    return judged().filter(link -> fit.diagnostics().unconfirmed(link, links, target)).toArray();
  }

  private IntStream judged() {
    return IntStream.range(0, designer.inference().probes().links())
        .filter(link ->
            designer.goal().matters(link) && designer.inference().learnable().identifies(link));
  }
}
