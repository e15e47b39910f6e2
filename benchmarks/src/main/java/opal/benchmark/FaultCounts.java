package opal.benchmark;

import java.util.Locale;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;

/** How a set of answers fared against the truth. */
final class FaultCounts {
  private static final double SURE = 0.9;

  private int faults;
  private int named;
  private int found;
  private int sure;
  private int sureAndFaulty;

  /** Takes an answer, and each link's true loss. */
  synchronized void add(Faults answer, double[] loss) {
    for (int link = 0; link < loss.length; link++) {
      boolean faulty = loss[link] > answer.threshold();
      LinkFault said = answer.links().get(link);
      faults += faulty ? 1 : 0;
      named += said.named() ? 1 : 0;
      found += faulty && said.named() ? 1 : 0;
      sure += said.probability() >= SURE ? 1 : 0;
      sureAndFaulty += faulty && said.probability() >= SURE ? 1 : 0;
    }
  }

  synchronized int named() {
    return named;
  }

  /** The harmonic mean of precision and recall, over all the links together. */
  synchronized double f1() {
    return 2.0 * found / (faults + named);
  }

  synchronized String describe() {
    return String.format(
        Locale.ROOT, "F1 %.3f (%d faults, %d named, %d both)", f1(), faults, named, found);
  }

  synchronized void reportCalibration(Bench bench, String work) {
    bench.report(
        "calibration, " + work,
        String.format(
            Locale.ROOT,
            "of %d links given 0.9 or more, %.1f%% are faulty; F1 %.3f",
            sure,
            100.0 * sureAndFaulty / sure,
            f1()),
        "85%",
        sure > 0 && sureAndFaulty >= 0.85 * sure);
  }
}
