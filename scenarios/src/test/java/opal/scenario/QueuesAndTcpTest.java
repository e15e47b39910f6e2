package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import opal.net.app.CongestionControl;
import opal.net.app.Connection;
import opal.net.queue.Port;
import opal.net.queue.QueueDiscipline;
import opal.net.queue.QueuedPacket;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Script;
import opal.scenario.script.TrafficHelper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Queue disciplines and TCP, as scenarios name them. */
class QueuesAndTcpTest extends WithWorkspace {
  private static final String TRANSFER =
      """
      probes: {routes: {p: a>b}}
      traffic: [{from: a, to: b, kind: tcp, congestion: reno}]
      agent: {duration: 20s, interval: 20ms, spacing: poisson}
      schedulers: [uniform]
      reference_runs: 2
      trace: none
      """;
  private static final String LINK =
      "network: {links: [{source: a, target: b, rate: 5Mbps, delay: 5ms}], loss: 0}\n";

  private static double waited(Outcome run) {
    return number(run.succeeded().table("drops-by-direction.csv").get(0), "probe_wait_ms");
  }

  /** The figures are ns-3's, and the tolerances those of the benchmark that compares the two. */
  @Test
  @Tag("slow")
  void theDumbbellsProbesAndFlowsMeetWhatTheyDoInNs3() {
    Outcome run = work.opal("run", "dumbbell", "reference_runs=1", "trace=none").succeeded();
    Map<String, Double> waits = Map.of("drop-tail", 45.4, "codel", 12.7, "fq-codel", 2.0);
    for (Map<String, String> link : run.table("drops.csv")) {
      String discipline = link.get("network.discipline");
      if (number(link, "probes") == 0) {
        continue;
      }
      double wait = waits.get(discipline);
      assertThat(number(link, "probe_wait_ms")).isCloseTo(wait, within(0.2 * wait + 2));
      double goodput =
          run.table("traffic.csv").stream()
              .filter(flow -> flow.get("network.discipline").equals(discipline))
              .mapToDouble(flow -> number(flow, "goodput_bps"))
              .sum();
      assertThat(goodput).isCloseTo(9.56e6, within(0.05 * 9.56e6));
      double trafficLoss = number(link, "traffic_dropped_queue") / number(link, "traffic");
      if (discipline.equals("drop-tail")) {
        assertThat(number(link, "realised_loss")).isGreaterThan(2 * trafficLoss);
      } else if (discipline.equals("fq-codel")) {
        assertThat(number(link, "realised_loss")).isZero();
        assertThat(trafficLoss).isPositive();
      }
    }
    assertThat(run.out()).contains("Where queues dropped traffic", "traffic lost");
  }

  @Test
  void aDisciplineIsALinkAttributeWhereverThoseAreGiven() {
    String file = work.write("s.yaml", LINK + TRANSFER);
    Outcome everywhere = work.opal("run", file, "network.discipline=codel");
    assertThat(waited(everywhere)).isLessThan(waited(work.opal("run", file)) / 5);
    work.write("links.csv", "source,target,rate,delay,loss,discipline\na,b,5Mbps,5ms,0,codel\n");
    for (String network :
        List.of(
            LINK.replace("5ms", "5ms, discipline: codel"),
            LINK.replace("loss: 0", "loss: 0, override: [{link: a>b, discipline: codel}]"),
            "network: {file: links.csv}\n")) {
      Workspace.assertSameTables(
          everywhere, work.opal("run", work.write("t.yaml", network + TRANSFER)).succeeded());
    }
    Outcome patient = work.opal("run", file, "network.discipline={codel: {target: 50ms}}");
    assertThat(waited(patient)).isGreaterThan(3 * waited(everywhere));
    Workspace.assertSameTables(
        patient, work.opal("run", patient.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void redIsAPlugIn() {
    String file = work.write("s.yaml", LINK + TRANSFER);
    Outcome red =
        work.opal(
            "run",
            file,
            "network.discipline=red",
            "--plugin",
            Workspace.EXAMPLES.resolve("plugins/Red.java"));
    assertThat(waited(red)).isBetween(1.0, waited(work.opal("run", file)) / 2);
  }

  @Test
  void aTransferOfSoManyBytesEnds() {
    Outcome run =
        work.opal(
                "run",
                work.write(
                    "s.yaml", LINK + TRANSFER.replace("reno", "cubic, bytes: 72.4kB, flows: 2")))
            .succeeded();
    assertThat(run.table("traffic.csv"))
        .extracting(flow -> flow.get("kind") + " " + flow.get("delivered"))
        .containsExactly("tcp 50", "tcp 50");
    // Each segment is acknowledged by a packet on the way back.
    assertThat(run.table("drops-by-direction.csv").get(1))
        .containsEntry("source", "b")
        .containsEntry("traffic", "100");
  }

  @Test
  void reorderingAtTheStartDoesNotCrippleATransfer() {
    String file =
        work.write(
            "s.yaml",
            LINK.replace("5Mbps, delay: 5ms", "100Mbps, delay: 20ms, jitter: 1ms, queue: 1000")
                + TRANSFER);
    for (int seed = 1; seed <= 6; seed++) {
      Outcome run =
          work.opal("run", file, "seed=" + seed, "agent.duration=2s", "reference_runs=1")
              .succeeded();
      // From a threshold of 20 segments, Reno would reach a sixth of the link's rate in this time.
      assertThat(number(run.table("traffic.csv").get(0), "goodput_bps")).isGreaterThan(50e6);
    }
  }

  @Test
  void aWindowThatRunsAwayFailsItsRun() {
    var script = Script.load(work.write("s.yaml", LINK + TRANSFER.replace("reno", "greedy-tcp")));
    script
        .network()
        .congestionControl(
            "greedy-tcp",
            () ->
                new CongestionControl() {
                  @Override
                  public double increaseWindow(Connection tcp, int acked) {
                    return 2 * tcp.window();
                  }

                  @Override
                  public double slowStartThreshold(Connection tcp, boolean timeout) {
                    return tcp.window();
                  }
                });
    assertThatThrownBy(script::simulate)
        .hasMessageContaining("greedy-tcp")
        .hasMessageContaining("lost over 99%");
  }

  @Test
  void badKeysAreRefusedWithTheirCause() {
    Map.of(
            "congestion: bbr", "unknown congestion control 'bbr'",
            "rate: 1Mbps", "TCP finds its own rate",
            "size: 40", "headers",
            "bytes: 0", "at least 1",
            "congestion: {reno: {beta: 2}}", "beta")
        .forEach((key, cause) ->
            work.opal("run", work.write("s.yaml", LINK + TRANSFER.replace("congestion: reno", key)))
                .refused("s.yaml:3", cause));
    work.opal("run", work.write("s.yaml", LINK + TRANSFER.replace("kind: tcp", "rate: 1Mbps")))
        .refused("set kind to tcp");
    work.opal("run", work.write("s.yaml", LINK + TRANSFER), "network.discipline=codle")
        .refused("'codle'", "codel");
    work.write("links.csv", "source,target,discipline\na,b,pie\n");
    work.opal("run", work.write("s.yaml", "network: {file: links.csv}"))
        .refused("links.csv", "link a-b", "'pie'");
  }

  @Test
  void aDisciplineThatLosesTrackOfPacketsFailsItsRun() {
    class Forgetful implements QueueDiscipline {
      @Override
      public void enqueue(QueuedPacket packet, Port port) {}

      @Override
      public QueuedPacket dequeue(Port port) {
        return null;
      }
    }
    var script = new Script("s").scheduler("uniform");
    script
        .network()
        .discipline("forgetful", Forgetful::new)
        .link("a", "b", new LinkHelper().discipline("forgetful"))
        .traffic("a", "b", TrafficHelper.tcp("cubic").bytes(1000));
    script.agent().duration(Duration.ofSeconds(1));
    assertThatThrownBy(script::simulate)
        .hasMessageContaining("plug-in forgetful")
        .hasMessageContaining("discipline of a>b, gave no packet");
  }
}
