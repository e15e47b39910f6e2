import java.util.random.RandomGenerator;
import opal.net.packet.ErrorModel;
import opal.net.packet.ErrorModelType;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;

/** Loss that swings between 0 and twice the link's own, as a radio link's might. */
public class Fading implements ErrorModelType {
  @Override
  public String name() {
    return "fading";
  }

  @Override
  public Factory configure(Options options) {
    long period = options.time("period", Time.SECOND, "the time from one fade to the next");
    return new Factory() {
      @Override
      public ErrorModel create(Link link, RandomGenerator random) {
        double mean = meanLoss(link);
        double swing = Math.min(mean, 1 - mean);
        return now ->
            random.nextDouble() < mean + swing * StrictMath.sin(2 * Math.PI * now / period);
      }

      @Override
      public double meanLoss(Link link) {
        return link.get(Attribute.LOSS);
      }
    };
  }
}
