package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two captures, against ns-3's lines, RFC 1112 and each other. */
class CaptureTest extends WithWorkspace {
  private Outcome run(String name, int size) throws IOException {
    try (var in = CaptureTest.class.getResourceAsStream("/yaml/" + name)) {
      String scenario = work.write(name, new String(in.readAllBytes(), StandardCharsets.UTF_8));
      return work.opal("run", scenario, "agent.size=" + size).succeeded();
    }
  }

  @Test
  void asciiLinesHaveAllOfNs3sFields() throws IOException {
    assertThat(run("capture-b.yaml", 64).text("traces/uniform-0-0.tr").lines())
        .isNotEmpty()
        .allMatch(line ->
            line.replaceFirst("^\\S+ \\S+ \\S+ ", "")
                .replaceFirst("id \\d+", "id 0")
                .equals(
                    "ns3::PppHeader (Point-to-Point Protocol: IP (0x0021)) ns3::Ipv4Header (tos"
                        + " 0x0 DSCP Default ECN Not-ECT ttl 64 id 0 protocol 17 offset (bytes)"
                        + " 0 flags [none] length: 50 10.0.0.1 > 10.0.0.2) ns3::UdpHeader"
                        + " (length: 30 49153 > 9) Payload (size=22)"));
  }

  @ParameterizedTest
  @CsvSource({"20,36", "64,50", "1500,1486"})
  void bothGiveOneLengthAndAGroupHasItsEthernetAddress(int size, int ipLength) throws IOException {
    Outcome run = run("capture-a.yaml", size);
    assertThat(run.text("traces/uniform-0-0.tr").lines())
        .isNotEmpty()
        .allMatch(line -> line.contains("[none] length: " + ipLength + " "));
    byte[] bytes = Files.readAllBytes(run.results().resolve("traces/uniform-0-0.pcap"));
    var pcap = ByteBuffer.wrap(bytes);
    Set<String> destinations = new HashSet<>();
    for (int frame = 40; frame < bytes.length; frame += 16 + pcap.getInt(frame - 8)) {
      assertThat((int) pcap.getShort(frame + 16)).isEqualTo(ipLength);
      destinations.add(
          HexFormat.of().formatHex(bytes, frame + 30, frame + 34)
              + " at "
              + HexFormat.of().formatHex(bytes, frame, frame + 6));
    }
    assertThat(destinations)
        .containsExactlyInAnyOrder(
            "ef000001 at 01005e000001", "0a000003 at 02000a000002", "0a000003 at 02000a000003");
  }
}
