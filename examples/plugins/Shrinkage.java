import java.util.List;
import opal.agent.model.Evidence;
import opal.agent.model.Inference;
import opal.agent.model.LinkEstimate;
import opal.agent.model.PointEstimator;

/** Pulls each link towards the mean of all, the more so the wider its interval. */
public class Shrinkage implements PointEstimator {
  @Override
  public double[] estimate(Inference inference, Evidence evidence) {
    double[] values = inference.estimate(evidence);
    List<LinkEstimate> links = inference.assess(evidence).links();
    List<Double> known =
        links.stream().filter(LinkEstimate::isIdentified).map(LinkEstimate::value).toList();
    double mean = known.stream().mapToDouble(value -> value).average().orElse(0);
    double spread = known.stream().mapToDouble(v -> (v - mean) * (v - mean)).average().orElse(0);
    for (int link = 0; link < values.length; link++) {
      double error = links.get(link).precision() / 1.96;
      if (links.get(link).isIdentified() && error > 0) {
        values[link] = mean + (values[link] - mean) * spread / (spread + error * error);
      }
    }
    return values;
  }
}
