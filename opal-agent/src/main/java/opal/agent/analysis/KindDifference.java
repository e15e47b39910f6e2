package opal.agent.analysis;

import java.util.List;
import opal.trace.PacketKind;

/**
 * Two kinds of packets that fare differently on the same routes. Over the links in question, the
 * estimates rest on one kind alone: on larger packets that lose more, and otherwise on the kind
 * that loses less, since a reply proves delivery.
 *
 * @param worse the kind that loses more
 * @param worseLoss its share of round trips lost, on the routes where they differ
 * @param better the other kind
 * @param betterLoss its share on those routes
 * @param links the two ends of each link on which the difference may arise
 */
public record KindDifference(
    PacketKind worse,
    double worseLoss,
    PacketKind better,
    double betterLoss,
    List<List<String>> links) {
  /** Copies the list. */
  public KindDifference {
    links = List.copyOf(links);
  }

  /** {@return the kind that the estimates of those links rest on} */
  public PacketKind estimated() {
    return worse.isMuchLarger(better) ? worse : better;
  }
}
