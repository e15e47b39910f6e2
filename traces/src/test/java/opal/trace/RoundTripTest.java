package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.log.scan.LogRecorder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundTripTest {
  /** A network with one route, which keeps the probes that it is told of. */
  private record OneRoute(Route only, List<Probe> declared) implements Recording {
    @Override
    public void describe(boolean directed, boolean qubits) {}

    @Override
    public int declare(Probe probe) {
      declared.add(probe);
      return declared.size() - 1;
    }

    @Override
    public void accept(Delivery delivery) {}

    @Override
    public void count(int probe, long time, long sent, long received) {}

    @Override
    public Optional<Route> route(String source, String target) {
      return Optional.of(only);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a>r>b, a>r>b>r>a",
    "a>r (member 2)>b, a>r (member 2)>b>r>a (member 2)",
    "a>r>b (member 1), a>r>b (member 1)>r (member 1)>a"
  })
  void anEchoReturnsOverTheMembersThatItWentOutOn(String out, String trip) {
    var network = new OneRoute(Route.parse(out), new ArrayList<>());
    new LogRecorder("ping.log", notice -> {}, Optional.empty(), network).echo("a", List.of("b"));
    assertThat(network.declared.get(0).routes()).containsExactly(Route.parse(trip));
    assertThat(network.declared.get(0).name()).isEqualTo("a to b and back");
  }
}
