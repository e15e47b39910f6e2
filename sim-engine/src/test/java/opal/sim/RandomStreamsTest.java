package opal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RandomStreamsTest {
  @Test
  void everyPartOfTheKeyMattersAndNothingElseDoes() {
    Set<Long> firsts = new HashSet<>();
    for (int key = 0; key < 1000; key++) {
      var streams = new RandomStreams(key % 10, key / 10 % 10, key / 100);
      for (String name : List.of("", "a", "Aa", "BB")) {
        long first = streams.stream(name).nextLong();
        assertThat(streams.stream(name).nextLong()).isEqualTo(first);
        firsts.add(first);
      }
    }
    assertThat(firsts).hasSize(4000);
  }

  @Test
  void neighbouringStreamsAreUncorrelated() {
    var one = new RandomStreams(1, 0, 0).stream("link");
    var other = new RandomStreams(1, 0, 1).stream("link");
    int n = 100_000;
    double correlation = 0;
    for (int i = 0; i < n; i++) {
      correlation += 12 * (one.nextDouble() - 0.5) * (other.nextDouble() - 0.5) / n;
    }
    assertThat(correlation).isCloseTo(0, within(4 / Math.sqrt(n)));
  }
}
