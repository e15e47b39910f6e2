import java.nio.file.Path;
import java.util.Locale;
import opal.scenario.script.Mean;
import opal.scenario.script.Results;
import opal.scenario.script.SchedulerResult;
import opal.scenario.script.Script;

/** Compares two schedulers in simulation, without writing a file. */
public class Simulate {
  public static void main(String[] args) {
    var script = new Script("star").scheduler("uniform").scheduler("greedy").replications(20);
    script.network().file(Path.of("links.csv"));
    script.agent().budget(5000);
    Results results = script.simulate();
    for (SchedulerResult each : results.schedulers()) {
      Mean error = each.end().mse();
      System.out.printf(
          Locale.ROOT, "%s mse %.5f +/- %.5f%n", each.label(), error.value(), error.margin());
    }
  }
}
