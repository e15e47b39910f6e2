package opal.agent.model;

/** Something that a model {@linkplain ObservationModel#can can do}, and what follows from it. */
public enum Capability {
  /** Its events are lost packets. Outages are sought, and a full queue bears on its values. */
  COUNT_LOSSES,
  /**
   * It keeps the tally of the loss model: none for a unicast probe and, for each hop of a
   * multicast, the packets that reached some receiver below it. So it takes trees, and faults can
   * be named.
   */
  COUNT_BY_HOP,
  /**
   * It reads time stamps. A recording must have them, and waiting in queues bears on its values.
   */
  READ_DELAYS,
  /**
   * Its probes may take any route, so further routes and monitors can be advised. Otherwise they
   * are multicast among the leaves of a star, whose links flip qubits and lose none.
   */
  USE_ANY_ROUTE
}
