package opal.scenario.config;

import java.util.Optional;
import opal.net.io.LossSeries;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/**
 * All that a scenario says of a link at one time.
 *
 * @param stated the link with its attributes as they are given
 * @param errorModel what decides its losses, if that is named
 * @param measured the measurements that its loss follows from now on, if any
 */
public record LinkState(
    Link stated, Optional<ErrorModelChoice> errorModel, Optional<LossSeries> measured) {
  /** The state after some values are set. A loss takes the place of any measurements. */
  public LinkState with(LinkValues values) {
    return new LinkState(
        values.on(stated),
        values.errorModel().or(() -> errorModel),
        measured.filter(series -> !values.attributes().containsKey(Attribute.LOSS)));
  }

  /** The state with the loss that was measured at a time, if it follows measurements. */
  public LinkState at(long time) {
    return measured
        .map(series ->
            new LinkState(stated.with(Attribute.LOSS, series.at(time)), errorModel, measured))
        .orElse(this);
  }

  LinkState reversed() {
    return new LinkState(stated.reversed(), errorModel, measured);
  }

  /** The link with its true loss, which a named error model may decide. */
  public Link acting() {
    return errorModel
        .map(choice -> stated.with(Attribute.LOSS, choice.meanLoss(stated)))
        .orElse(stated);
  }
}
