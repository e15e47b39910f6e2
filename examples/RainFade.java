import java.time.Duration;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Script;
import opal.scenario.script.TrafficHelper;
import opal.sim.Time;

/** A microwave link fades for one second in every ten, and a fibre is cut for a moment. */
public class RainFade {
  public static void main(String[] args) {
    var script = new Script("rain-fade").seed(7).scheduler("greedy");
    LinkHelper fibre = new LinkHelper().loss(0.001).delay(Duration.ofMillis(2));
    script
        .network()
        .link("north", "mast", fibre)
        .link("south", "mast", fibre)
        .link("mast", "island", new LinkHelper().loss(0.05).rate(20_000_000))
        .traffic("north>mast>island", TrafficHelper.poisson(5_000_000))
        .errorModel(
            "mast",
            "island",
            random -> now -> now / Time.SECOND % 10 == 0 && random.nextDouble() < 0.5)
        .at(Duration.ofMillis(15_000), network -> network.channel("south", "mast").setUp(false))
        .at(Duration.ofMillis(15_020), network -> network.channel("south", "mast").setUp(true));
    script.agent().duration(Duration.ofSeconds(60));
    script.run();
  }
}
