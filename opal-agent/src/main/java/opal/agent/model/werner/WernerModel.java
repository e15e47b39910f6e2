package opal.agent.model.werner;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.model.DecayModel;
import opal.agent.model.ObservationModel;
import opal.net.payload.Payload;
import opal.net.quantum.BellPair;
import opal.net.quantum.TwoPairs;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/**
 * Each link makes entangled pairs in the Werner state w Φ⁺ + (1 − w) I/4, and the unknown is their
 * infidelity, 3 (1 − w) / 4. The nodes on a route swap its links' pairs into one, whose W is the
 * product of their w. Probes are unicast.
 *
 * <pre>{@code
 * var model = new WernerModel(WernerModel.Measurement.JOINT);
 * Plan plan = new ProbePlanner(network).model(model).precision(0.005).plan();
 * }</pre>
 */
public final class WernerModel extends DecayModel {
  /**
   * What the ends of a route do with its pairs. A probe reads 1, which a trace calls flipped, if it
   * finds an error.
   */
  public enum Measurement {
    /** Both ends measure one pair in Z, and agree with the probability (1 + W) / 2. */
    LOCAL,
    /** Two pairs meet in a Bell measurement, which gives Φ⁺ with the probability (1 + 3 W²) / 4. */
    JOINT
  }

  private final Measurement measurement;

  /** Creates the model with the local measurement. */
  public WernerModel() {
    this(Measurement.LOCAL);
  }

  /**
   * Creates the model.
   *
   * @param measurement what one probe is
   */
  public WernerModel(Measurement measurement) {
    super(
        0.75,
        measurement == Measurement.LOCAL ? 0.5 : 0.75,
        measurement == Measurement.LOCAL ? 1 : 2);
    this.measurement = Objects.requireNonNull(measurement, "measurement");
  }

  @Override
  public String name() {
    return "werner";
  }

  @Override
  public String summary() {
    return "each quantum link's infidelity on any topology, from entangled pairs swapped along"
        + " routes";
  }

  @Override
  public String quantity() {
    return Attribute.INFIDELITY.key();
  }

  @Override
  public double truth(Link link) {
    return link.get(Attribute.INFIDELITY);
  }

  @Override
  public Map<Attribute, String> defaults() {
    return Map.of(Attribute.LOSS, "0", Attribute.INFIDELITY, "1%");
  }

  @Override
  public Optional<Payload> payload() {
    return Optional.of(measurement == Measurement.LOCAL ? BellPair.PHI_PLUS : TwoPairs.PERFECT);
  }

  @Override
  public String measurement() {
    return measurement.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<ObservationModel> measurements() {
    return Stream.of(Measurement.values()).<ObservationModel>map(WernerModel::new).toList();
  }
}
