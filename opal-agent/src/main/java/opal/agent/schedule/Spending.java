package opal.agent.schedule;

/** What a run has sent and resolved, and what that took from its budget. */
final class Spending {
  final long[] sentByProbe;
  final long[] resolvedByProbe;

  /** The budget spent on each probe, faded as the evidence is. */
  final double[] remembered;

  double rememberedInAll;
  double spent;
  long sent;
  long resolved;

  /** The budget that schedulers plan for. */
  double horizon;

  /** The time of the latest choice, in nanoseconds. */
  long now;

  Spending(int probes) {
    sentByProbe = new long[probes];
    resolvedByProbe = new long[probes];
    remembered = new double[probes];
  }

  void send(int probe, double cost) {
    spent += cost;
    remembered[probe] += cost;
    rememberedInAll += cost;
    sentByProbe[probe]++;
    sent++;
  }

  void withdraw(int probe, double cost) {
    spent -= cost;
    remembered[probe] = Math.max(0, remembered[probe] - cost);
    rememberedInAll = Math.max(0, rememberedInAll - cost);
    sentByProbe[probe]--;
    sent--;
  }

  void resolve(int probe) {
    resolvedByProbe[probe]++;
    resolved++;
  }

  void fade(double factor) {
    for (int probe = 0; probe < remembered.length; probe++) {
      remembered[probe] *= factor;
    }
    rememberedInAll *= factor;
  }
}
