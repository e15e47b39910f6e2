package opal.scenario.live;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;

/**
 * Turns the changing probabilities of a live run into single events: a fault appears, is narrowed
 * down, or clears. The probabilities at which an alarm is raised and cleared lie far apart
 * (hysteresis), so that a borderline link does not raise one every round.
 */
final class FaultAlarms {
  private static final double APPEARS = 0.99;
  private static final double CLEARS = 0.05;

  /**
   * The probability below which an alarm clears if the whole interval is under half the loss that
   * raised it. A short memory holds too few probes to take a repaired link's probability far below
   * the prior's.
   */
  private static final double CLEARS_IF_HALVED = 0.25;

  /** The updates in a row for which a link's probability must reach {@link #APPEARS}. */
  private static final int LINK_UPDATES = 2;

  /**
   * The same for a group of links of which one is faulty. It is longer, as a few more rounds
   * usually show which.
   */
  private static final int GROUP_UPDATES = 5;

  /** The open alarms: each one's links, with the loss that it was raised at. */
  private final Map<List<Integer>, Double> open = new LinkedHashMap<>();

  /** By link, the updates in a row for which it has been sure, alone or in a group. */
  private Map<Integer, Integer> streaks = Map.of();

  /** Takes over the faults that an earlier run left open. */
  FaultAlarms(List<FaultEvent> earlier) {
    earlier.forEach(fault -> open.put(fault.links(), fault.loss()));
  }

  /**
   * Whether a quick estimate of the faults suggests an event, which a full one should then confirm.
   */
  boolean pointsToEvent(Faults rough) {
    return sure(rough).stream().anyMatch(links -> isNews(links) && updatesLeft(links) <= 1)
        || open.keySet().stream()
            .anyMatch(links ->
                links.stream()
                    .allMatch(link -> rough.links().get(link).probability() < CLEARS_IF_HALVED));
  }

  /** Takes the latest inference, and returns what has changed. */
  List<FaultEvent> update(Faults faults, Assessment estimates) {
    List<FaultEvent> events = new ArrayList<>();
    for (List<Integer> links : List.copyOf(open.keySet())) {
      if (links.stream()
          .allMatch(link ->
              hasCleared(
                  faults.links().get(link),
                  estimates.links().get(link),
                  open.getOrDefault(links, 0.0)))) {
        open.remove(links);
        events.add(
            new FaultEvent(
                FaultEvent.Kind.CLEARED, links, faults.links().get(links.get(0)).loss()));
      }
    }
    List<List<Integer>> sure = sure(faults);
    Map<Integer, Integer> longer = new HashMap<>();
    sure.forEach(links ->
        links.forEach(
            link -> longer.put(link, Math.min(GROUP_UPDATES, streaks.getOrDefault(link, 0) + 1))));
    streaks = longer;
    for (List<Integer> links : sure) {
      if (updatesLeft(links) <= 0 && isNews(links)) {
        events.add(raise(links, faults.links().get(links.get(0)).lossIfFaulty()));
      }
    }
    return events;
  }

  /** Evidence that has merely faded clears nothing: the link must be seen to be better. */
  private static boolean hasCleared(LinkFault fault, LinkEstimate estimate, double loss) {
    return (fault.probability() < CLEARS && (fault.settled() || estimate.high() < loss))
        || (fault.probability() < CLEARS_IF_HALVED && estimate.high() < loss / 2);
  }

  /** The faults that have appeared and not cleared. */
  List<FaultEvent> open() {
    return open.entrySet().stream()
        .map(alarm -> new FaultEvent(FaultEvent.Kind.APPEARED, alarm.getKey(), alarm.getValue()))
        .toList();
  }

  /** The links that are sure to be faulty, and the groups that are sure to hold a fault. */
  private static List<List<Integer>> sure(Faults faults) {
    return Stream.concat(
            IntStream.range(0, faults.links().size())
                .filter(link -> faults.links().get(link).probability() >= APPEARS)
                .mapToObj(List::of),
            faults.suspects().stream()
                .filter(suspect -> suspect.competing() && suspect.probability() >= APPEARS)
                .map(Suspect::links))
        .toList();
  }

  private Optional<List<Integer>> alarmOver(List<Integer> links) {
    return open.keySet().stream().filter(other -> !Collections.disjoint(other, links)).findFirst();
  }

  private int updatesLeft(List<Integer> links) {
    return (links.size() == 1 ? LINK_UPDATES : GROUP_UPDATES)
        - streaks.getOrDefault(links.get(0), 0);
  }

  private boolean isNews(List<Integer> links) {
    return alarmOver(links).map(known -> links.size() == 1 && known.size() > 1).orElse(true);
  }

  private FaultEvent raise(List<Integer> links, double loss) {
    Optional<List<Integer>> known = alarmOver(links);
    known.ifPresent(open::remove);
    open.put(links, loss);
    return new FaultEvent(
        known.isPresent() ? FaultEvent.Kind.NARROWED : FaultEvent.Kind.APPEARED, links, loss);
  }
}
