package opal.agent.fault;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Which links lose more than a threshold. A {@link FaultFinder} makes one.
 *
 * @param threshold the loss above which a link is faulty
 * @param links each link's probability, by the link's index
 * @param suspects the faults that are more likely than not, surest and then worst first; no link is
 *     in two
 * @param burstFactor by how much bursts, or routes that disagree, have reduced the weight of a
 *     typical loss; 1 if there is no sign of either
 * @param converged whether independent samplers agreed on every probability, to a standard error of
 *     0.1
 */
public record Faults(
    double threshold,
    List<LinkFault> links,
    List<Suspect> suspects,
    double burstFactor,
    boolean converged) {
  /** The threshold unless the user gives one: 0.1%. */
  public static final double DEFAULT_THRESHOLD = 0.001;

  /**
   * Creates the answer from copies of the lists.
   *
   * @param threshold the loss above which a link is faulty
   * @param links each link's probability
   * @param suspects the probable faults
   * @param burstFactor the allowance for bursts
   * @param converged whether the samplers agreed
   */
  public Faults {
    links = List.copyOf(links);
    suspects = List.copyOf(suspects);
  }

  /** {@return the links that are more likely faulty than not, in order of index} */
  public List<Integer> named() {
    return where(LinkFault::named);
  }

  /** {@return the links that a probe has crossed, in order of index} */
  public List<Integer> observed() {
    return where(link -> !Double.isNaN(link.probability()));
  }

  /** {@return the links that probes can cross and that are still in doubt, in order of index} */
  public List<Integer> unsettled() {
    return where(link -> !link.settled());
  }

  /**
   * {@return whether faults are not few: more than two links are named, and most of those observed}
   * Links that compete to explain one fault count once towards the two.
   */
  public boolean widespread() {
    int named = named().size();
    return 2 * named > observed().size() && named - rivals() > 2;
  }

  /** The named links that compete with a likelier one. */
  private long rivals() {
    return suspects.stream()
        .filter(Suspect::competing)
        .flatMap(suspect -> suspect.links().stream().skip(1))
        .filter(link -> links.get(link).named())
        .count();
  }

  private List<Integer> where(Predicate<LinkFault> test) {
    return IntStream.range(0, links.size())
        .filter(link -> test.test(links.get(link)))
        .boxed()
        .toList();
  }
}
