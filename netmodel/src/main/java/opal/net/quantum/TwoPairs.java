package opal.net.quantum;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import opal.net.payload.Payload;
import opal.net.topology.Link;

/**
 * Two entangled pairs over one route, which meet in a Bell measurement at its ends. Each of the
 * sixteen states exists once, so that a hop allocates nothing.
 */
public final class TwoPairs implements Payload {
  private static final Map<BellPair, Map<BellPair, TwoPairs>> STATES = states();

  /** Both pairs without error, as they set out. */
  public static final TwoPairs PERFECT = of(BellPair.PHI_PLUS, BellPair.PHI_PLUS);

  private final BellPair first;
  private final BellPair second;

  private TwoPairs(BellPair first, BellPair second) {
    this.first = first;
    this.second = second;
  }

  private static Map<BellPair, Map<BellPair, TwoPairs>> states() {
    Map<BellPair, Map<BellPair, TwoPairs>> states = new EnumMap<>(BellPair.class);
    for (BellPair first : BellPair.values()) {
      for (BellPair second : BellPair.values()) {
        states
            .computeIfAbsent(first, key -> new EnumMap<>(BellPair.class))
            .put(second, new TwoPairs(first, second));
      }
    }
    return states;
  }

  private static TwoPairs of(BellPair first, BellPair second) {
    return requireNonNull(requireNonNull(STATES.get(first)).get(second));
  }

  @Override
  public Payload crossed(Link link, RandomGenerator random) {
    return of(first.crossed(link, random), second.crossed(link, random));
  }

  @Override
  public Payload branched() {
    return first.branched();
  }

  /**
   * One end swaps the two pairs, which leaves the other with both qubits of one. This is whether it
   * then finds any Bell state but Φ⁺.
   */
  @Override
  public boolean read() {
    return first.swappedWith(second) != BellPair.PHI_PLUS;
  }
}
