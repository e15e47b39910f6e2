package opal.agent.analysis;

import java.util.List;
import java.util.Optional;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.text.Names;
import opal.trace.ModelName;

/** Matches an observation model to the one that a trace of qubits names. */
final class RecordedModel {
  private RecordedModel() {}

  /**
   * The model that was asked for or else the one that is named, under the trace's measurement if it
   * has that.
   */
  static ObservationModel choose(Optional<ObservationModel> asked, ModelName named) {
    ObservationModel model =
        asked
            .or(() ->
                ObservationModel.all().stream()
                    .filter(each -> each.name().equalsIgnoreCase(named.model()))
                    .findFirst())
            .orElseThrow(() ->
                new InputException(
                        "the trace is of the model "
                            + Names.quote(named.model())
                            + ", which is not one of opal's; give that model")
                    .see("plugin", "model"));
    return model.measurements().stream()
        .filter(form -> form.measurement().equalsIgnoreCase(named.measurement()))
        .findFirst()
        .orElse(model);
  }

  /**
   * Refuses a model to which the trace's bits would mean something else. One of another name may
   * read them if it offers the same measurement.
   */
  static void check(ObservationModel model, ModelName named) {
    boolean sameName = model.name().equalsIgnoreCase(named.model());
    List<String> offered =
        model.measurements().stream().map(ObservationModel::measurement).toList();
    if (sameName
        && !offered.isEmpty()
        && offered.stream().noneMatch(named.measurement()::equalsIgnoreCase)) {
      throw new InputException(
          "a trace of the "
              + model.name()
              + " model needs a column measurement that says "
              + String.join(" or ", offered));
    }
    if (!model.measurement().equalsIgnoreCase(named.measurement())
        || (!sameName && named.measurement().isEmpty())) {
      throw new InputException(
          "the trace is of "
              + named
              + ", and cannot be read by "
              + new ModelName(model.name(), model.measurement())
              + "; replay it on its own");
    }
  }

  /** Refuses qubits to a model of packets, and the other way round. */
  static void checkKind(ObservationModel model, boolean qubits) {
    if (qubits != model.payload().isPresent()) {
      throw new InputException(
          "the file holds "
              + (qubits ? "qubits" : "packets")
              + ", which the "
              + model.name()
              + " model does not read; replay it on its own");
    }
  }

  /** Refuses a multicast where latency is the main question. */
  static void checkProbe(ObservationModel model, Probe probe) {
    if (probe.receivers() > 1 && model.measuresLatency()) {
      throw new InputException(
              "the latency model takes no multicast; without it, latency is estimated beside loss,"
                  + " from each receiver's route")
          .see("model");
    }
  }
}
