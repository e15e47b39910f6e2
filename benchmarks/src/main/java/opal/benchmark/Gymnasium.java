package opal.benchmark;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import opal.text.JsonReader;
import opal.text.JsonValue;

/** The speed of the Python environment, beside that of a scheduler program. */
final class Gymnasium {
  private Gymnasium() {}

  /** {@code PYTHON} names an interpreter that has Gymnasium. */
  static void measure(Bench bench) throws IOException {
    if (System.getenv("PYTHON") == null) {
      bench.report("Gymnasium", "skipped, as PYTHON names no interpreter that has it");
      return;
    }
    String script =
        "OPAL=${OPAL:-./opal} PYTHONPATH=python/src \"$PYTHON\" benchmarks/python/speed.py ";
    JsonValue rates = JsonReader.parse(bench.shell(script + bench.file("")).lines().getLast());
    ToDoubleFunction<String> rate = name -> Double.parseDouble(rates.text(name));
    double resets = rate.applyAsDouble("resets");
    bench.report("Gymnasium, resets", perSecond(resets), "50", resets >= 50);
    for (String seen : List.of("counts", "estimates")) {
      double steps = rate.applyAsDouble("steps with " + seen);
      double decisions = rate.applyAsDouble("decisions with " + seen);
      bench.report("Gymnasium, steps with " + seen, perSecond(steps), "5,000", steps >= 5000);
      bench.report(
          "a scheduler program's decisions with " + seen,
          perSecond(decisions)
              + String.format(Locale.ROOT, "; steps are %.1f times that", steps / decisions),
          "5 times",
          steps >= 5 * decisions);
    }
  }

  private static String perSecond(double rate) {
    return String.format(Locale.ROOT, "%,.0f a second at load %.1f", rate, Bench.load());
  }
}
