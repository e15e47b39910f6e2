package opal.net.quantum;

import java.util.random.RandomGenerator;
import opal.net.payload.Payload;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/**
 * An entangled pair that reaches from a probe's sender to the node that the probe has come to. Each
 * link that the probe crosses makes a pair of its own, and the node between the two swaps them into
 * one.
 *
 * <p>A Werner state is a mixture of the four Bell states, so drawing one of them for each pair is
 * exact. A Bell state is Φ⁺ with a Pauli error on one qubit: a bit flip, a phase flip or both.
 */
public enum BellPair implements Payload {
  PHI_PLUS(false, false),
  PHI_MINUS(false, true),
  PSI_PLUS(true, false),
  PSI_MINUS(true, true);

  private final boolean bitFlip;
  private final boolean phaseFlip;

  BellPair(boolean bitFlip, boolean phaseFlip) {
    this.bitFlip = bitFlip;
    this.phaseFlip = phaseFlip;
  }

  private static BellPair of(boolean bitFlip, boolean phaseFlip) {
    return bitFlip ? (phaseFlip ? PSI_MINUS : PSI_PLUS) : (phaseFlip ? PHI_MINUS : PHI_PLUS);
  }

  /** A link's new pair: each of the three wrong states has a third of the infidelity. */
  static BellPair madeOn(Link link, RandomGenerator random) {
    double third = link.get(Attribute.INFIDELITY) / 3;
    double draw = random.nextDouble();
    return draw >= 3 * third
        ? PHI_PLUS
        : draw < third ? PHI_MINUS : draw < 2 * third ? PSI_PLUS : PSI_MINUS;
  }

  /**
   * The pair that is left when a node measures its qubits of two pairs in the Bell basis, and the
   * far end corrects for the outcome. It has the errors of both.
   */
  BellPair swappedWith(BellPair next) {
    return of(bitFlip != next.bitFlip, phaseFlip != next.phaseFlip);
  }

  @Override
  public BellPair crossed(Link link, RandomGenerator random) {
    return swappedWith(madeOn(link, random));
  }

  @Override
  public Payload branched() {
    throw new IllegalStateException("an entangled pair cannot be copied down a second branch");
  }

  /** Whether the two ends disagree when both measure Z. */
  @Override
  public boolean read() {
    return bitFlip;
  }
}
