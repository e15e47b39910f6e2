package opal.agent.model;

import java.util.Optional;
import opal.agent.family.Bernoulli;
import opal.agent.internal.fit.Decay;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.payload.Payload;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.trace.Delivery;

/**
 * A model in which each link keeps a part of a signal, and a unicast probe ends in one measured
 * bit. A link of value v keeps w = 1 − v / worst, a route keeps the product W of its links' w, and
 * the bit is 1 with the probability chance · (1 − W<sup>power</sup>). Depolarising, dephasing and
 * bit-flip channels in series all have this form.
 *
 * <p>A subclass names the model, says which attribute is the unknown, and gives the {@link
 * #payload} that links act on. It gets the maximum-likelihood estimate, intervals, identifiability,
 * the Fisher information and the checks of fit. A probe that is lost measures nothing.
 */
public abstract class DecayModel extends AdditiveModel {

  /**
   * Fixes the model's form. For bit flips or phase flips in series it is (0.5, 0.5, 1).
   *
   * @param worst the value of a link that keeps nothing, above 0 and at most 1
   * @param chance the probability of reading 1 over such a link, above 0 and below 1
   * @param power how many times the signal crosses the route, at least 1
   * @throws IllegalArgumentException if one is outside its range
   */
  protected DecayModel(double worst, double chance, int power) {
    super(new Bernoulli(), Unit.FRACTION, decay(worst, chance, power));
  }

  private static Decay decay(double worst, double chance, int power) {
    if (!(worst > 0 && worst <= 1)) {
      throw Require.refused("worst", worst, "above 0 and at most 1");
    }
    if (!(chance > 0 && chance < 1)) {
      throw Require.refused("chance", chance, "above 0 and below 1");
    }
    Require.atLeast("power", power, 1);
    return new Decay(worst, chance, power);
  }

  /**
   * {@return the state in which a probe sets out, whose reading must have the model's probability}
   */
  @Override
  public abstract Optional<Payload> payload();

  @Override
  public void check(Topology topology) {
    for (Link link : topology.links()) {
      if (truth(link) > scale.worst()) {
        throw new InputException(
            "link "
                + link
                + " has the "
                + quantity()
                + " "
                + format(truth(link))
                + ", but the "
                + name()
                + " model ends at "
                + format(scale.worst())
                + ", where a link keeps nothing");
      }
    }
  }

  @Override
  public final double outcome(Delivery delivery, int receiver) {
    return !delivery.delivered(receiver) ? Double.NaN : delivery.flipped(receiver) ? 1 : 0;
  }
}
