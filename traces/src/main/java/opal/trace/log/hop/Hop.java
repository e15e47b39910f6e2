package opal.trace.log.hop;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import opal.net.input.InputException;

/**
 * One line of a report.
 *
 * @param place its distance from the sender, from 1
 * @param names who answered: none if the hop was silent, and several if its probes took several
 *     paths
 * @param tally the probes sent to it
 * @param timings the round-trip times of its replies
 */
public record Hop(int place, List<Name> names, Tally tally, Timings timings) {
  /** The most hops on a route, as the TTL has eight bits. */
  public static final int MOST = 255;

  /**
   * What a report calls a hop.
   *
   * @param aliases its address and name, best first, or none if it never answered
   * @param cut whether the tool cut the name short, so that other routers may share it
   */
  public record Name(List<String> aliases, boolean cut) {
    /** A hop that never answered. */
    public static final Name SILENT = new Name(List.of(), false);

    /** A hop with an address and a name, either of which may be empty. */
    public static Name of(String address, String name) {
      return new Name(
          Stream.of(address, name).filter(each -> !each.isEmpty()).distinct().toList(), false);
    }

    /** Whether it never answered. */
    public boolean silent() {
      return aliases.isEmpty();
    }
  }

  /** A hop whose replies were not timed. */
  public Hop(int place, Name name, Tally tally) {
    this(place, List.of(name), tally, Timings.NONE);
  }

  /** The same line, at which another router answered too. */
  public Hop with(List<Name> others) {
    return new Hop(place, Stream.concat(names.stream(), others.stream()).toList(), tally, timings);
  }

  /** Refuses a place that no route has. */
  public Hop {
    if (place < 1 || place > MOST) {
      throw new InputException("a hop's number must be from 1 to " + MOST + ", not " + place);
    }
    names =
        names.stream()
            .filter(name -> !name.silent())
            .distinct()
            .sorted(Comparator.comparing(name -> name.aliases().getFirst()))
            .toList();
  }
}
