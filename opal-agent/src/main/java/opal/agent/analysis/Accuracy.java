package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.Assessment;
import opal.net.input.InputException;
import opal.net.topology.Link;
import opal.net.topology.Topology;

/**
 * The error of a recording's estimates, where the true values are known. {@link Findings#against}
 * makes one.
 */
public final class Accuracy {
  private final List<Double> truth = new ArrayList<>();
  private final Assessment last;

  Accuracy(Findings findings, Topology known) {
    last = findings.assessment();
    for (Link link : findings.topology().links()) {
      int index = known.link(link.source(), link.target());
      truth.add(
          index >= 0 && findings.model().isStated(known.links().get(index))
              ? findings.model().truth(known.links().get(index))
              : Double.NaN);
    }
    if (given() == 0) {
      throw new InputException(
              "it gives the "
                  + findings.model().quantity()
                  + " of none of the recording's links; are the nodes named alike?")
          .see("nodes");
    }
  }

  /** {@return each link's true value, or NaN where none is given} */
  public List<Double> truth() {
    return Collections.unmodifiableList(truth);
  }

  /** {@return how many links have a true value} */
  public int given() {
    return (int) known().count();
  }

  /** {@return how many of those are identified} */
  public int scored() {
    return (int) known().filter(link -> last.links().get(link).isIdentified()).count();
  }

  /** {@return how many true values lie within their link's interval or range} */
  public int covered() {
    return (int)
        known()
            .filter(link ->
                last.links().get(link).low() <= truth.get(link)
                    && truth.get(link) <= last.links().get(link).high())
            .count();
  }

  /**
   * {@return the squared error of the final estimates, summed over the identified links whose truth
   * is given; or NaN}
   */
  public double mse() {
    return mse(last);
  }

  /**
   * {@return the same for other estimates of these links}
   *
   * @param estimates such as those of a {@link Stage}
   */
  public double mse(Assessment estimates) {
    double[] errors =
        known()
            .filter(link -> estimates.links().get(link).isIdentified())
            .mapToDouble(link -> estimates.links().get(link).value() - truth.get(link))
            .toArray();
    return errors.length == 0
        ? Double.NaN
        : Arrays.stream(errors).map(error -> error * error).sum();
  }

  private IntStream known() {
    return IntStream.range(0, truth.size()).filter(link -> !truth.get(link).isNaN());
  }
}
