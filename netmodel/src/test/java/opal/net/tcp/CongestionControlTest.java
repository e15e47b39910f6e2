package opal.net.tcp;

import static opal.net.tcp.Testbed.ENDLESS;
import static opal.sim.Time.MILLISECOND;
import static opal.sim.Time.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import opal.net.app.CongestionControl;
import opal.net.app.Connection;
import opal.net.packet.Fate;
import opal.net.topology.Attribute;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CongestionControlTest {
  /** A connection with evenly spaced acknowledgements and no network. */
  private record Paced(double window, double threshold, long now) implements Connection {
    @Override
    public int inFlight() {
      return (int) window;
    }

    @Override
    public long smoothedRtt() {
      return Testbed.RTT;
    }

    @Override
    public long minRtt() {
      return Testbed.RTT;
    }

    Paced after(double seconds, CongestionControl control) {
      Paced tcp = this;
      while (tcp.now < now + seconds * SECOND) {
        long next = tcp.now + Math.round(Testbed.RTT / tcp.window);
        tcp = new Paced(control.increaseWindow(tcp, 1), threshold, next);
      }
      return tcp;
    }

    Paced afterLoss(CongestionControl control, boolean timeout) {
      double reduced = control.slowStartThreshold(this, timeout);
      return new Paced(reduced, reduced, now);
    }
  }

  /**
   * Checks the packets in each round trip over the second half of so many evenly spaced losses. The
   * formulas are for a fluid, so they leave out that a window is used in whole segments and stands
   * still during recovery. Each of those costs up to a segment.
   */
  private static void assertMeanWindow(
      CongestionControl control, long rtt, long period, int losses, double expected) {
    var bed = new Testbed(Map.of(Attribute.DELAY, rtt / 2.0));
    bed.transfer(ENDLESS, control);
    Testbed.drop(bed.forth, packet -> packet % period == 0);
    bed.simulator.runUntil(() -> bed.forth.count(false, Fate.ERROR) == losses / 2);
    long start = bed.simulator.now();
    bed.simulator.runUntil(() -> bed.forth.count(false, Fate.ERROR) == losses);
    double roundTrips = (double) (bed.simulator.now() - start) / rtt;
    assertThat(period * losses / 2.0 / roundTrips).isBetween(0.95 * expected - 2, 1.05 * expected);
  }

  /**
   * The window rises from (W − 2) / 2 to W, since what is halved lacks the lost segment and the one
   * just acknowledged. The area under that sawtooth is the period, so the mean tends to √(1.5 / p).
   */
  @ParameterizedTest
  @ValueSource(longs = {100, 1000, 5000})
  void renoFollowsTheSquareRootLaw(long period) {
    double peak = (Math.sqrt(16 + 24.0 * period) - 2) / 3;
    assertMeanWindow(new Reno(), Testbed.RTT, period, 40, (peak + (peak - 2) / 2) / 2);
  }

  /** The entries of RFC 9438's Tables 1 and 2 in which CUBIC is as Reno. */
  @ParameterizedTest
  @CsvSource({"100, 100, 12", "100, 1000, 38", "10, 100, 12", "10, 1000, 38", "10, 10000, 120"})
  void cubicIsFriendlyToReno(long rttMs, long period, double window) {
    assertMeanWindow(
        new Cubic(false), rttMs * MILLISECOND, period, 100_000 / (int) period + 40, window);
  }

  /** From Table 1. The plateau settles slowly after slow start, as the cubic is flat there. */
  @Test
  @Tag("slow")
  void cubicFollowsItsResponseFunction() {
    assertMeanWindow(new Cubic(false), Testbed.RTT, 10_000, 1000, 187);
  }

  @Test
  void cubicReturnsToTheWindowOfItsLossAndThenProbesBeyond() {
    var cubic = new Cubic();
    Paced tcp = new Paced(972, 972, 0).afterLoss(cubic, false);
    // K is the cube root of 0.3 * 972 / 0.4, which is 9 s.
    for (int seconds = 0; seconds <= 15; seconds += 3) {
      assertThat(tcp.window).isCloseTo(972 + 0.4 * StrictMath.pow(seconds - 9, 3), within(1.0));
      tcp = tcp.after(3, cubic);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 595, 6.4", "false, 700, 8.07"})
  void fastConvergenceLowersThePlateauAfterAnEarlyLoss(boolean fast, double plateau, double k) {
    var cubic = new Cubic(fast);
    Paced tcp = new Paced(1000, 1000, 0).afterLoss(cubic, false).afterLoss(cubic, false);
    assertThat(tcp.after(k, cubic).window).isCloseTo(plateau, within(1.0));
  }

  @Test
  void afterATimeoutCubicStartsOnItsPlateau() {
    var cubic = new Cubic();
    Paced tcp = new Paced(1000, 1000, 0).afterLoss(cubic, true);
    assertThat(tcp.after(10, cubic).window).isCloseTo(700 + 0.4 * 1000, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void flowsThatStartApartFillABottleneckAndShareItFairly(boolean cubic) {
    var bed =
        new Testbed(
            Map.of(
                Attribute.RATE, 1e7, Attribute.DELAY, 10.0 * MILLISECOND, Attribute.QUEUE, 50.0));
    List<TcpTransfer> transfers =
        LongStream.range(0, 4)
            .mapToObj(i ->
                bed.transfer(ENDLESS, cubic ? new Cubic() : new Reno(), i * SECOND, 200 * SECOND))
            .toList();
    bed.simulator.run();
    double[] rates = transfers.stream().mapToDouble(each -> each.totals().goodput()).toArray();
    double sum = 0;
    double squares = 0;
    for (double rate : rates) {
      sum += rate;
      squares += rate * rate;
    }
    assertThat(sum).isCloseTo(1e7 * Testbed.PAYLOAD / Testbed.SIZE, withinPercentage(1));
    assertThat(sum * sum / (rates.length * squares)).as("Jain's index").isGreaterThan(0.95);
  }
}
