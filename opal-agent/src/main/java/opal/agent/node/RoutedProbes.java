package opal.agent.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.schedule.Learner;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.Delivery;

/**
 * The routes that a network gives an agent's probes, where it moves them off failed links. The
 * agent knows the route of each packet, and an outcome is evidence only about that route: it counts
 * for the probe that has that route, and is set aside if none has.
 *
 * <p>The agent's own probes keep their indices. Each detour gets a further index when first taken.
 */
public final class RoutedProbes {
  private static final int NONE = -1;

  /** Gives the route or tree that a probe's packets take at present. */
  @FunctionalInterface
  public interface Routes {
    /** Returns a probe with the same name and receivers. */
    Probe of(Probe usual, int index);
  }

  /**
   * What a detour stands for.
   *
   * @param chosen the probe that was rerouted
   * @param alike the agent's own probe with the same routes, or {@link #NONE}
   */
  private record Detour(int chosen, int alike) {}

  private record Choice(int probe, List<Route> routes) {}

  private final List<Probe> all;
  private final int own;
  private final Map<List<Route>, Integer> ownByRoutes = new HashMap<>();
  private final List<Detour> detours = new ArrayList<>();
  private final Map<Choice, Integer> indices = new HashMap<>();
  private final List<Consumer<Probe>> listeners = new ArrayList<>();
  private final Delivery relabelled = new Delivery();

  /**
   * For each own probe, the index of what it takes at present, or {@link #NONE} until it is sent.
   */
  private final int[] taken;

  private Routes routes = (usual, index) -> usual;
  private long rerouted;
  private long setAside;

  /** Starts with every probe on its own routes. */
  RoutedProbes(List<Probe> probes) {
    all = new ArrayList<>(probes);
    own = probes.size();
    taken = IntStream.range(0, own).toArray();
  }

  /** The own probes and then the detours, in a view that grows. */
  public List<Probe> all() {
    return Collections.unmodifiableList(all);
  }

  /**
   * Has a listener told of each detour, in the order of their indices and before any packet takes
   * it.
   */
  public void onDetour(Consumer<Probe> listener) {
    listeners.add(listener);
  }

  /** Routes the packets that are sent from now on. Those under way keep their routes. */
  public void follow(Routes present) {
    if (ownByRoutes.isEmpty()) {
      IntStream.range(0, own)
          .forEach(probe -> ownByRoutes.putIfAbsent(all.get(probe).routes(), probe));
    }
    routes = present;
    Arrays.fill(taken, NONE);
  }

  /** How many resolved packets took a detour. */
  public long rerouted() {
    return rerouted;
  }

  /** How many of those gave no evidence, as no own probe has their routes. */
  public long setAside() {
    return setAside;
  }

  /** The index of the routes that a packet of an own probe takes if it is sent now. */
  int taken(int probe) {
    if (taken[probe] == NONE) {
      Probe routed = routes.of(all.get(probe), probe);
      taken[probe] =
          routed.routes().equals(all.get(probe).routes())
              ? probe
              : indices.computeIfAbsent(
                  new Choice(probe, routed.routes()), key -> declare(probe, routed));
    }
    return taken[probe];
  }

  private int declare(int probe, Probe routed) {
    all.add(routed);
    detours.add(new Detour(probe, ownByRoutes.getOrDefault(routed.routes(), NONE)));
    listeners.forEach(listener -> listener.accept(routed));
    return all.size() - 1;
  }

  /** The own probe that was chosen, for a packet that took the routes of this index. */
  int chosen(int index) {
    return index < own ? index : detours.get(index - own).chosen;
  }

  /** Gives a learner what it can use of an outcome. */
  void resolve(Delivery delivery, Learner learner) {
    if (delivery.probe() < own) {
      learner.accept(delivery);
      return;
    }
    rerouted++;
    Detour detour = detours.get(delivery.probe() - own);
    if (detour.alike == NONE) {
      setAside++;
      learner.setAside(detour.chosen, delivery.sentAt());
      return;
    }
    learner.acceptInPlaceOf(
        detour.chosen, copy(delivery, delivery.seq(), detour.alike, relabelled));
  }

  /** Copies an outcome into another record, with a new number and probe, and returns that. */
  public static Delivery copy(Delivery from, long seq, int probe, Delivery to) {
    to.start(seq, probe, from.receivers(), from.sentAt()).stamp(from.stampedAt());
    for (int receiver = 0; receiver < from.receivers(); receiver++) {
      if (from.delivered(receiver)) {
        to.arrive(receiver, from.receivedAt(receiver), from.flipped(receiver));
      }
    }
    return to;
  }
}
