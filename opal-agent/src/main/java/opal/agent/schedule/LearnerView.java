package opal.agent.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.agent.design.DesignProblem;
import opal.agent.design.ProbeInformation;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Planner;
import opal.net.internal.Require;
import opal.net.route.Probe;

/** What a {@link Learner} shows its scheduler. It follows the run. */
final class LearnerView implements AgentView {
  private final Designer designer;
  private final Evidence evidence;
  private final Spending spending;
  private final PrecisionCheck check;
  private final FaultWatch faults;
  private final Planner planner;
  private final RandomGenerator random;
  private boolean dependent;
  private long nextDependenceCheck = 1000;

  LearnerView(
      Designer designer,
      Evidence evidence,
      Spending spending,
      PrecisionCheck check,
      FaultWatch faults,
      RandomGenerator random) {
    this.faults = faults;
    this.designer = designer;
    this.evidence = evidence;
    this.spending = spending;
    this.check = check;
    this.random = random;
    planner = designer.newPlanner();
  }

  @Override
  public List<Probe> probes() {
    return designer.inference().probes().all();
  }

  @Override
  public int links() {
    return designer.inference().probes().links();
  }

  @Override
  public int[] crossed(int probe) {
    Require.index("probe", probe, spending.sentByProbe.length);
    return designer.inference().probes().crossed(probe);
  }

  @Override
  public int[] spanning() {
    return designer.inference().learnable().spanning();
  }

  @Override
  public double cost(int probe) {
    return designer.goal().cost(probe);
  }

  @Override
  public double horizon() {
    return spending.horizon;
  }

  @Override
  public double spent() {
    return spending.spent;
  }

  @Override
  public long now() {
    return spending.now;
  }

  @Override
  public long sent() {
    return spending.sent;
  }

  @Override
  public long sent(int probe) {
    Require.index("probe", probe, spending.sentByProbe.length);
    return spending.sentByProbe[probe];
  }

  @Override
  public double remembered(int probe) {
    Require.index("probe", probe, spending.remembered.length);
    return spending.remembered[probe];
  }

  @Override
  public double remembered() {
    return spending.rememberedInAll;
  }

  @Override
  public long inFlight(int probe) {
    Require.index("probe", probe, spending.sentByProbe.length);
    return spending.sentByProbe[probe] - spending.resolvedByProbe[probe];
  }

  @Override
  public double resolved(int probe) {
    return evidence.count(probe);
  }

  @Override
  public double received(int probe) {
    return evidence.received(probe);
  }

  @Override
  public double[] tally(int probe) {
    double[] sums = evidence.sums(probe);
    return Arrays.copyOfRange(sums, 2, sums.length);
  }

  @Override
  public double[] estimates() {
    return designer.inference().smoothed(evidence);
  }

  @Override
  public Assessment assessment() {
    return designer.inference().assess(evidence);
  }

  @Override
  public List<ProbeInformation> information() {
    int[] links = designer.inference().learnable().coordinates();
    Arrays.setAll(links, i -> i < links() ? i : -1);
    return designer.inference().given(evidence).information(estimates()).stream()
        .map(probe -> probe.restrict(links))
        .toList();
  }

  @Override
  public DesignProblem problem() {
    return check.problem(evidence);
  }

  @Override
  public double[] optimalShares() {
    return check.confirming() ? confirmingShares().orElseThrow() : planner.plan(evidence);
  }

  @Override
  public Optional<double[]> confirmingShares() {
    return check.confirming() ? Optional.of(check.shares(evidence)) : Optional.empty();
  }

  @Override
  public boolean dependent() {
    if (!dependent && spending.resolved >= nextDependenceCheck) {
      nextDependenceCheck = 2 * spending.resolved;
      dependent = designer.inference().fit(evidence).diagnostics().dependenceSuspected();
    }
    return dependent;
  }

  @Override
  public boolean hasClosedForm() {
    return designer.hasClosedForm();
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public Optional<Faults> faults() {
    return faults.rough();
  }

  @Override
  public boolean allows(int probe) {
    Require.index("probe", probe, spending.sentByProbe.length);
    return spending.allows(probe);
  }

  @Override
  public boolean isSampled() {
    return designer.isSampled();
  }
}
