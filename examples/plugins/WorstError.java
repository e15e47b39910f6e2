import java.util.stream.IntStream;
import opal.agent.metric.RunMetric;
import opal.agent.metric.RunState;

/** The error on the link that is estimated worst. A scenario names it {@code worst-error}. */
public class WorstError implements RunMetric {
  @Override
  public double measure(RunState run) {
    double[] estimates = run.estimates();
    double[] truth = run.truth();
    return IntStream.of(run.identifiable())
        .mapToDouble(link -> Math.abs(estimates[link] - truth[link]))
        .max()
        .orElse(Double.NaN);
  }
}
