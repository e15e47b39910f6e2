package opal.agent.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.payload.Payload;
import opal.net.quantum.Qubit;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Names;
import opal.text.Numbers;
import opal.text.Units;
import opal.trace.Delivery;
import opal.trace.ModelName;

/**
 * What is unknown about a link, and what a delivery says of it. Implementations are stateless, and
 * are found through {@link java.util.ServiceLoader}. Most should extend {@link AdditiveModel}.
 *
 * <pre>{@code
 * ObservationModel model = ObservationModel.named("loss");
 * var evidence = new Evidence(model, probes.all());
 * evidence.add(0, 1000, 720);
 * Assessment links = model.bind(probes, Estimator.MLE).assess(evidence);
 * }</pre>
 */
public interface ObservationModel {
  /** {@return the value of {@code agent.model} that selects this model} */
  String name();

  /** {@return one line for {@code opal list}} */
  String summary();

  /** {@return the name of the unknown, as the column of {@code estimates.csv}} */
  String quantity();

  /**
   * {@return the true value of the unknown on a simulated link}
   *
   * @param link the link
   */
  double truth(Link link);

  /**
   * {@return a value written for people, by default as a percentage}
   *
   * @param value a value of the unknown
   */
  default String format(double value) {
    return Numbers.percent(value);
  }

  /**
   * {@return the unit in which {@link #format} writes values, such as {@code %}, or empty for none}
   */
  default String unit() {
    return "";
  }

  /** {@return the unit of the unknown; by default, the one that {@link #unit} spells} */
  default Unit valueUnit() {
    if (unit().equals(Unit.SQUARE_MILLISECONDS.symbol())) {
      return Unit.SQUARE_MILLISECONDS;
    }
    boolean percent = unit().isEmpty() && format(0.5).equals(Numbers.percent(0.5));
    return new Unit(percent ? "%" : unit(), quantity().equals("loss") ? "ratio" : "", 1);
  }

  /**
   * {@return a link that has a given value, so that what was found can be simulated} By default,
   * this sets the probability that {@link #truth} returns as it is, and otherwise nothing.
   *
   * @param link the link
   * @param value a value of the unknown, at least 0, or NaN if it is not known
   */
  default Link stating(Link link, double value) {
    for (Attribute chance : List.of(Attribute.LOSS, Attribute.FLIP, Attribute.INFIDELITY)) {
      if (truth(link.with(chance, 0.25)) == 0.25 && truth(link.with(chance, 0.5)) == 0.5) {
        return link.with(chance, Math.min(1, value));
      }
    }
    return link;
  }

  /**
   * {@return whether the model has a capability} The rest of opal asks this, and never which model
   * it has. By default the answers follow from {@link #timed}, {@link #quantum} and {@link
   * #payload}.
   *
   * @param capability what it might be able to do
   */
  default boolean can(Capability capability) {
    return switch (capability) {
      case COUNT_LOSSES -> !timed() && payload().isEmpty();
      case READ_DELAYS -> timed();
      case USE_ANY_ROUTE -> !quantum();
      case COUNT_BY_HOP -> false;
    };
  }

  /**
   * Reads a precision as people write it.
   *
   * @param text such as {@code 0.5%}
   * @return the precision, in the unit of the unknown
   * @throws InputException if the text is not such a value
   */
  default double parse(String text) {
    return Units.fraction(text);
  }

  /**
   * {@return the half-width that a plan aims at when the scenario names none}
   *
   * @param truth each link's true value
   */
  default double usualPrecision(double[] truth) {
    return 0.01;
  }

  /** {@return whether probes are qubits, sent by multicast from the leaves of a star} */
  default boolean quantum() {
    return false;
  }

  /**
   * {@return the state in which a probe sets out, if it carries one} Links act on it, and a
   * receiver's reading of it is {@link Delivery#flipped}. By default it is a qubit if the model is
   * {@link #quantum}, and otherwise there is none.
   */
  default Optional<Payload> payload() {
    return quantum() ? Optional.of(Qubit.PLUS) : Optional.empty();
  }

  /**
   * {@return the value of {@code agent.measurement} that selects this form of the model, or empty
   * if it has only one}
   */
  default String measurement() {
    return "";
  }

  /** {@return this model under each measurement that it offers, or none if there is no choice} */
  default List<ObservationModel> measurements() {
    return List.of();
  }

  /**
   * {@return this model under one of its {@link #measurements}}
   *
   * @param name the measurement
   * @throws InputException if the model has none of that name
   */
  default ObservationModel measuredBy(String name) {
    List<ObservationModel> forms = measurements();
    if (forms.isEmpty()) {
      throw new InputException("the " + name() + " model has no choice of measurement");
    }
    return forms.stream()
        .filter(form -> form.measurement().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() ->
            new InputException(
                Names.unknown(
                    "measurement",
                    name,
                    forms.stream().map(ObservationModel::measurement).toList())));
  }

  /**
   * {@return the name by which a trace says what its measured bits mean} There is none for plain
   * packets, and none for the qubits of a {@link #quantum} model, which a trace is taken to hold
   * unless it says otherwise.
   */
  default Optional<ModelName> traceName() {
    return payload().isEmpty() || quantum()
        ? Optional.empty()
        : Optional.of(new ModelName(name(), measurement()));
  }

  /** {@return whether the model reads a delivery's times} */
  default boolean timed() {
    return false;
  }

  /**
   * {@return whether a link's value is its mean delay in milliseconds} The model must then keep the
   * tally of an {@link AdditiveModel}. It takes summaries of delays, and its estimates have floors.
   */
  default boolean measuresLatency() {
    return false;
  }

  /** {@return what the model takes to be known of the clocks that stamp one-way probes} */
  default Clocks clocks() {
    return Clocks.SYNCHRONISED;
  }

  /**
   * {@return this model under other clocks} One that no clock's error affects returns itself.
   *
   * @param known what is known of them
   */
  default ObservationModel withClocks(Clocks known) {
    return this;
  }

  /**
   * {@return this model for probes of a size} That matters only where {@link #truth} depends on it.
   *
   * @param probeBytes the bytes of a probe on the wire
   */
  default ObservationModel sending(int probeBytes) {
    return this;
  }

  /**
   * {@return defaults for link attributes, as a scenario would write them} They replace usual ones
   * that would leave nothing to learn.
   */
  default Map<Attribute, String> defaults() {
    return Map.of();
  }

  /**
   * {@return what one receiver measured, or NaN if nothing} If the model holds, its mean does not
   * change in time.
   *
   * @param delivery one packet's outcome
   * @param receiver the receiver's index in the probe
   * @throws IllegalArgumentException if there is no such receiver
   */
  default double outcome(Delivery delivery, int receiver) {
    Require.index("receiver", receiver, delivery.receivers());
    return delivery.delivered(receiver) ? 0 : 1;
  }

  /**
   * Refuses a network that the model does not describe.
   *
   * @param topology the network
   * @throws InputException if the model does not describe it
   */
  default void check(Topology topology) {}

  /**
   * {@return whether a link states its value, so that {@link #truth} owes nothing to an attribute's
   * default}
   *
   * @param link the link
   */
  default boolean isStated(Link link) {
    Link otherDefaults = link;
    for (Attribute attribute : Attribute.values()) {
      otherDefaults = link.states(attribute) ? otherDefaults : otherDefaults.with(attribute, 1);
    }
    return truth(link) == truth(otherDefaults);
  }

  /**
   * {@return what the model measures on a route} Without it, the fit is not tested and no changes
   * are sought.
   */
  default Optional<RouteMeasure> measure() {
    return Optional.empty();
  }

  /**
   * {@return the factor by which bursts multiply the variance of what a simulated link adds to a
   * long run of packets}
   *
   * @param link the link
   */
  default double burstFactor(Link link) {
    return 1;
  }

  /**
   * {@return the chance that a packet still yields a measurement after crossing a simulated link}
   *
   * @param link the link
   */
  default double survival(Link link) {
    return 1;
  }

  /**
   * {@return how many numbers the model keeps for a probe, beside the counts in {@link Evidence}}
   *
   * @param probe the probe
   */
  int tallySize(Probe probe);

  /**
   * Adds a delivery to a probe's tally. A tally is faded by scaling and cut into periods by
   * subtraction, so anything that is no sum, such as a last value, must be kept times a count.
   *
   * @param probe the probe that was sent
   * @param delivery its outcome
   * @param tally the probe's {@link #tallySize} numbers, updated in place
   * @throws IllegalArgumentException if the delivery or the tally does not fit the probe
   */
  void record(Probe probe, Delivery delivery, double[] tally);

  /**
   * Prepares inference from some probes.
   *
   * @param probes the probes, laid on a network
   * @param estimator how to compute point estimates
   * @return the inference, which may be shared among threads
   * @throws InputException if the model cannot use the probes or the estimator
   */
  Inference bind(ProbeSet probes, Estimator estimator);

  /** {@return the models on the class path} */
  static List<ObservationModel> all() {
    return ServiceLoader.load(ObservationModel.class, ObservationModel.class.getClassLoader())
        .stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  /**
   * {@return the model of a name}
   *
   * @param name such as {@code loss}, {@code delay} or {@code bit-flip}
   * @throws InputException if there is none; the message suggests the nearest name
   */
  static ObservationModel named(String name) {
    List<ObservationModel> all = all();
    return all.stream()
        .filter(model -> model.name().equals(name))
        .findFirst()
        .orElseThrow(() ->
            new InputException(
                Names.unknown("model", name, all.stream().map(ObservationModel::name).toList())));
  }
}
