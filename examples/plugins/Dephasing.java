import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.agent.model.DecayModel;
import opal.net.payload.Payload;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/** Entangled pairs whose only error is a phase flip, which both ends find by measuring X. */
public class Dephasing extends DecayModel {
  private enum Phase implements Payload {
    KEPT,
    FLIPPED;

    @Override
    public Payload crossed(Link link, RandomGenerator random) {
      boolean flips = random.nextDouble() < link.get(Attribute.INFIDELITY);
      return flips == read() ? KEPT : FLIPPED;
    }

    @Override
    public boolean read() {
      return this == FLIPPED;
    }
  }

  public Dephasing() {
    // A link keeps nothing at an infidelity of 0.5, and the ends then disagree half of the time.
    super(0.5, 0.5, 1);
  }

  @Override
  public String name() {
    return "dephasing";
  }

  @Override
  public String summary() {
    return "each quantum link's chance of a phase flip";
  }

  @Override
  public String quantity() {
    return "infidelity";
  }

  @Override
  public double truth(Link link) {
    return link.get(Attribute.INFIDELITY);
  }

  @Override
  public Map<Attribute, String> defaults() {
    return Map.of(Attribute.INFIDELITY, "2%", Attribute.LOSS, "0");
  }

  @Override
  public Optional<Payload> payload() {
    return Optional.of(Phase.KEPT);
  }
}
