package opal.agent.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import opal.net.route.ProbeSet;
import opal.net.topology.Generators;
import org.junit.jupiter.api.Test;

class RouteLikelihoodTest {
  @Test
  void theGainOfRaisingASwitchIsTheChangeInLikelihoodAndWithinItsBound() {
    Fixture fabric = new Fixture(Generators.fatTree(4), 0.01).flows(300, 500);
    fabric.hostPaths(50).forEach(route -> fabric.expect(route.andBack().toString(), 500));
    var probes = new ProbeSet(fabric.topology, fabric.evidence.probes());
    FaultSites sites = FaultSites.of(probes);
    var likelihood = new RouteLikelihood(sites, new ObservedRoutes(probes, fabric.evidence).routes);
    var random = new Variates(1);
    for (int trial = 0; trial < 500; trial++) {
      // From nearly equal values, at which the bound is tightest, to very unequal ones.
      double spread = random.logUniform(1.01, 1e4);
      double[] values = new double[sites.size];
      for (int site = 0; site < sites.size; site++) {
        values[site] = random.logUniform(1, spread) * (site < sites.links ? 1e-5 : 1e-9);
      }
      double before = likelihood.setTo(values);
      int site = sites.links + random.below(sites.size - sites.links);
      double change = random.logUniform(1e-6, 1);
      double[] raised = values.clone();
      raised[site] += change;
      double gain = likelihood.at(raised) - before;
      assertThat(sites.canFail(site)).isTrue();
      assertThat(likelihood.gain(site, change)).isCloseTo(gain, within(1e-6));
      assertThat(likelihood.mostGain(site, change, values)).isGreaterThanOrEqualTo(gain);
    }
  }
}
