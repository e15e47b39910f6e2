package opal.net.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading k7 files and tables of loss through time. */
class MeasuredLossTest {
  private static final String K7_HEAD =
      "{\"location\": \"lab\", \"node_count\": 3, \"channels\": [11, 12]}\n"
          + "datetime,src,dst,channel,mean_rssi,pdr,tx_count\n";

  /** Node 2 misses node 0's second transmission on channel 11, and node 0 never hears node 2. */
  private static final String K7_ROWS =
      """
      2020-05-01T10:00:00.0,0,1,11,-70,0.9,100
      2020-05-01T10:00:04.0,0,2,11,-80,0.5,100
      2020-05-01T10:00:20.0,1,0,11,-70,1.0,100
      2020-05-01T10:00:40.0,2,1,11,-70,1.0,100
      2020-05-01T10:01:00.0,0,1,12,-70,0.7,100
      2020-05-01T10:01:00.0,0,2,12,-80,0.5,100
      2020-05-01T10:02:00.0,0,1,11,-70,0.5,100
      """;

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private TopologyFile load(String text) throws IOException {
    return TopologyReader.load(Files.writeString(folder.resolve("measured"), text), notices::add);
  }

  private static void assertLoss(MeasuredLoss measured, String link, double... secondsAndLosses) {
    Route hop = Route.parse(link);
    LossSeries series = measured.direction(hop.source(), hop.target()).orElseThrow();
    assertThat(series.steps()).isEqualTo(secondsAndLosses.length / 2);
    for (int step = 0; step < series.steps(); step++) {
      assertThat(Time.seconds((double) series.time(step))).isEqualTo(secondsAndLosses[2 * step]);
      assertThat(series.at(series.time(step)))
          .isCloseTo(secondsAndLosses[2 * step + 1], within(1e-12));
    }
  }

  @Test
  void aK7LinkHopsOverItsChannelsAndAMissingRowIsAnOutage() throws IOException {
    TopologyFile file = load(K7_HEAD + K7_ROWS);
    MeasuredLoss measured = file.measured().orElseThrow();
    assertThat(List.of(file.format(), file.nodes(), file.links(), measured.channels()))
        .containsExactly("k7", 3, 3, List.of(11, 12));
    assertLoss(measured, "0>1", 0, 0.2, 120, 0.4);
    assertLoss(measured, "0>2", 0, 0.5, 120, 0.75);
    assertLoss(measured, "2>0", 0, 1);
    assertLoss(measured.onChannels(Set.of(11)), "0>2", 0, 0.5, 120, 1);
    assertLoss(measured.withoutGaps(), "0>2", 0, 0.5);
    assertThat(measured.withoutGaps().direction("2", "0")).isEmpty();
  }

  @Test
  void aK7FileThatListsItsOutagesHasNoGaps() throws IOException {
    MeasuredLoss measured =
        load(K7_HEAD + K7_ROWS + "2020-05-01T10:03:00.0,0,1,11,,0.0,100\n")
            .measured()
            .orElseThrow();
    assertThat(measured.gaps()).isZero();
    assertLoss(measured, "0>1", 0, 0.2, 120, 0.4, 180, 0.65);
  }

  @ParameterizedTest
  @CsvSource({
    "time, 0, 90",
    "time, 0s, 1.5min",
    "time_ms, 0, 90000",
    "timestamp, 1700000000.25, 1700000090.25",
    "time_ms, 1700000000000, 1700000090000",
    "datetime, 2024-02-29 23:59:00, 2024-03-01 0:00:30",
    "time, 14.03.2024 10:00, 14 Mar 2024 10:01:30",
    "time, 12/03/2024 23:59, 13/03/2024 00:00:30",
    "time, 3/14/2024 11:59:00 AM, 3/14/2024 12:00:30 PM",
    "time, 3/14/2024 11:59 PM, 3/15/2024 12:00:30 AM",
    "time, 2017-06-20_16:22:15.5, 2017-06-20 18:23:45.500 +0200",
    "time, 2024-03-01T12:00:00+01:00, 2024-03-01T11:01:30Z"
  })
  void timesMayBeWrittenInManyWaysAndInAnyOrder(String title, String first, String second)
      throws IOException {
    TopologyFile file =
        load(title + ",source,target,loss\n" + second + ",a,b,30%\n" + first + ",a,b,10%\n");
    assertLoss(file.measured().orElseThrow(), "a>b", 0, 0.1, 90, 0.3);
    assertThat(notices).isEmpty();
  }

  @Test
  void aTablesLinksStateTheirMeanAndDifferEvenWhereTheMeansAgree() throws IOException {
    TopologyFile file =
        load(
            "time,source,target,loss,delay\n"
                + "0,a,b,0.25,2ms\n"
                + "0,b,a,0.75,2ms\n"
                + "5,a,b,0.75,\n"
                + "5,b,a,0.25,\n"
                + "10,a,b,0,\n");
    assertThat(file.differsByDirection()).isTrue();
    for (Link link : file.topology(true).links()) {
      assertThat(link.get(Attribute.LOSS)).isEqualTo(0.5);
      assertThat(link.get(Attribute.DELAY)).isEqualTo(2e6);
    }
    assertThat(
            file.measured()
                .orElseThrow()
                .of(new Link("b", "a"), false)
                .orElseThrow()
                .at(10 * Time.SECOND))
        .isEqualTo(0.125);
  }

  @ParameterizedTest
  @CsvSource({
    "1/2/2024 10:00, day or the month",
    "10:00:00, neither a time",
    "-5, not a time",
    "1700000000000, time_ms",
    "2024-01-01, one kind",
    "2024-13-01, neither a time"
  })
  void aDoubtfulTimeIsRefusedWithItsLine(String time, String cause) {
    assertThatThrownBy(() -> load("time,source,target,loss\n0,a,b,0\n" + time + ",a,b,0.5\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("measured:3", cause);
  }

  @Test
  void aSpreadsheetsNumbersAreNotSilentlyMisread() throws IOException {
    load("time,source,target,loss\n45365.41,a,b,0\n45365.43,a,b,0.5\n");
    assertThat(notices).singleElement().asString().contains("if the times are dates");
    assertThatThrownBy(() -> load("time;source;target;loss\n0;a;b;0,1\n1.200;a;b;0,5\n"))
        .hasMessageContainingAll("measured:3", "thousands");
  }
}
