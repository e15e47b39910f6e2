package opal.trace.log.pcap;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import opal.net.input.InputException;
import opal.sim.Time;
import opal.text.Names;

/**
 * Finds packets that count as lost although the target's capture has them, too far in time from
 * their sending to be matched. That is what a jump of either clock does.
 */
final class LateMatches {
  /** Packets wait in 2 to this power places, by a hash. A newer one takes an older one's place. */
  private static final int PLACE_BITS = 18;

  /** The captures are refused for this many, if they are also this part of the losses. */
  private static final int MANY = 10;

  private static final double LARGE_PART = 0.1;

  /** A packet that was seen at one end only. */
  private record Single(Packet.Key key, long time, boolean arrival) {}

  private final Map<Long, Single> waiting = new HashMap<>();
  private long losses;
  private long found;
  private long furthest;

  /** Notes a packet that counts as lost, and when it was sent. */
  void lost(Packet.Key key, long time) {
    losses++;
    add(new Single(key, time, false));
  }

  /** Notes an arrival that matched no sending. */
  void arrived(Packet.Key key, long time) {
    add(new Single(key, time, true));
  }

  private void add(Single single) {
    long hash = single.key.header() + single.key.digest() + single.key.flow().source().hashCode();
    long place = (hash * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - PLACE_BITS);
    Single other = waiting.put(place, single);
    if (other != null && other.arrival != single.arrival && other.key.equals(single.key)) {
      waiting.remove(place);
      found++;
      furthest = Math.max(furthest, Math.abs(single.time - other.time));
    }
  }

  /** Refuses the named captures if there are many such packets, and otherwise words any. */
  Optional<String> check(String names) {
    String problem =
        "the target's capture has "
            + Names.count(found, "packet")
            + " that would count as lost, up to "
            + Math.round((double) furthest / Time.SECOND)
            + " s from the sending. A clock jumped, or the delay was that long";
    if (found >= MANY && found >= LARGE_PART * losses) {
      throw new InputException(
          names, problem + "; cut the captures there, as with editcap, and replay each part");
    }
    return found == 0 ? Optional.empty() : Optional.of(problem);
  }
}
