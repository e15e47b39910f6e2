package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.zip.GZIPOutputStream;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.text.Damage;
import opal.trace.Delivery;
import opal.trace.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the parser of plain rows against the general reader of tables. */
class PlainRowsTest {
  private static final String COLUMNS = "seq,probe,route,sent_ns,received_ns,";

  /** The start of a file is decoded to recognise it, so only the rows after this can be plain. */
  private static final String FILLER = "# " + "-".repeat(65_536) + "\n";

  private static final List<List<String>> PROBES =
      List.of(
          List.of("p,a>b"),
          List.of("p,a>b>c"),
          List.of("p1,a>b"),
          List.of("Köln 1,Köln>東京>-"),
          List.of("a rather long name,192.0.2.1>192.0.2.22>2001:db8::3"),
          List.of("tree,a>r>b", "tree,a>r>c", "tree,a>r"),
          List.of("tree,a>r>b", "tree,a>r>d"));

  /** Cells and line ends that only the general reader can judge, or that lie at a limit. */
  private static final List<String> ODD =
      List.of(
          ("|1|0|2|01|1.0|true|-1| 1|1 |1e3|\"1\"|1\r"
               + "|1\r\r"
               + "|1\n"
               + "|1\n\n"
               + "|\uFEFF1|1\u0000|1\u001a|1,|:|/|\"p\"|\"p\n"
               + "\"|\"p,a>b\"|\"p|p\u00a0|Ko\u0308ln 1|a>a|#|# note|1\n"
               + "# note|refused|9223372036854775799|9223372036854775807|9223372036854775808|00000000000000000007|18446744073709551617|1\n"
                  + COLUMNS
                  + "delivered")
              .split("\\|"));

  @TempDir Path folder;

  /** All that a reading gave: records, notices and the error. */
  private static final class Log implements Recording {
    final List<String> lines = new ArrayList<>();
    long plainRows;
    long refusedSeq = -1;

    @Override
    public void describe(boolean directed, boolean qubits) {
      lines.add(directed + " " + qubits);
    }

    @Override
    public int declare(Probe probe) {
      lines.add(probe.name() + probe.routes());
      return lines.size();
    }

    @Override
    public void accept(Delivery delivery) {
      if (delivery.seq() == refusedSeq) {
        throw new InputException("refused");
      }
      var line = new StringBuilder(delivery.seq() + " " + delivery.probe());
      line.append(' ').append(delivery.sentAt());
      for (int i = 0; i < delivery.receivers(); i++) {
        line.append(
            delivery.delivered(i) ? " " + delivery.receivedAt(i) + delivery.flipped(i) : " lost");
      }
      lines.add(line.toString());
    }

    @Override
    public void count(int probe, long time, long sent, long received) {
      throw new AssertionError("a trace has no totals");
    }

    @Override
    public Optional<Route> route(String source, String target) {
      return Optional.empty();
    }
  }

  private Log read(byte[] bytes, boolean shortCut, long refusedSeq) throws IOException {
    var log = new Log();
    log.refusedSeq = refusedSeq;
    List<String> notices = new ArrayList<>();
    try (var file = TextFile.open(Files.write(folder.resolve("t.csv"), bytes), notices::add)) {
      log.plainRows = TraceReader.read(file, log, shortCut);
      log.lines.addAll(notices);
    } catch (InputException e) {
      log.lines.add(e.getMessage());
    }
    log.lines.replaceAll(line -> line.replace(folder + "/", ""));
    return log;
  }

  private Log same(byte[] bytes, long refusedSeq) throws IOException {
    Log fast = read(bytes, true, refusedSeq);
    assertThat(fast.lines).isEqualTo(read(bytes, false, refusedSeq).lines);
    return fast;
  }

  private static String header(int layout) {
    return COLUMNS
        + List.of("", "directed,", "flipped,", "directed,model,measurement,flipped,").get(layout)
        + "delivered\n";
  }

  /** Rows of which one cell in {@code oneIn} is odd. */
  private static String rows(SplittableRandom random, int layout, int packets, int oneIn) {
    var text = new StringBuilder();
    for (int seq = 0; seq < packets; seq++) {
      for (String label : PROBES.get(random.nextInt(PROBES.size()))) {
        boolean delivered = random.nextInt(4) > 0;
        String flip = delivered ? random.nextInt(2) + "," : ",";
        String[] cells =
            (seq + "," + label + "," + time(random) + "," + (delivered ? time(random) : "") + ",")
                .concat(List.of("", "1,", flip, "1,werner,," + flip).get(layout))
                .concat(delivered ? "1" : "0")
                .split(",");
        for (int i = 0; i < cells.length; i++) {
          cells[i] = random.nextInt(oneIn) == 0 ? ODD.get(random.nextInt(ODD.size())) : cells[i];
        }
        text.append(String.join(",", cells)).append('\n');
      }
    }
    return text.toString();
  }

  /** A time of any number of digits, or none. */
  private static String time(SplittableRandom random) {
    return random.nextInt(20) == 0
        ? ""
        : Long.toString(random.nextLong() >>> random.nextInt(1, 64));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @Test
  void oddAndDamagedRowsGiveTheSameRecordsAndErrors() throws IOException {
    int errors = 0;
    long plainRows = 0;
    int tries = 200;
    for (int seed = 0; seed < tries; seed++) {
      var random = new SplittableRandom(seed);
      int layout = random.nextInt(4);
      String end = List.of("\n", "\n", "\r\n", "\r").get(random.nextInt(4));
      var file = new ByteArrayOutputStream();
      file.write((header(layout) + rows(random, layout, 20, 5000) + FILLER).getBytes(UTF_8));
      String middle = rows(random, layout, 60, 400).replace("\n", end);
      file.write(random.nextInt(3) == 0 ? Damage.of(middle, random) : middle.getBytes(UTF_8));
      file.write(rows(random, layout, 40, 5000).getBytes(UTF_8));
      byte[] bytes = random.nextInt(5) == 0 ? gzip(file.toByteArray()) : file.toByteArray();
      int cut = random.nextInt(4) == 0 ? random.nextInt(500) : 0;
      Log log = same(Arrays.copyOf(bytes, bytes.length - cut), random.nextInt(20, 400));
      errors += log.lines.get(log.lines.size() - 1).matches("(?s)t.csv:\\d+: .*") ? 1 : 0;
      plainRows += log.plainRows;
    }
    assertThat(errors).isBetween(tries / 4, tries * 9 / 10);
    // Only the readings without an error report their plain rows.
    assertThat(plainRows).isGreaterThan(20L * (tries - errors));
  }

  @Test
  void aLongTraceIsReadAsPlainRowsInEveryLayout() throws IOException {
    for (int layout = 0; layout < 4; layout++) {
      String text =
          header(layout) + rows(new SplittableRandom(layout), layout, 14_000, Integer.MAX_VALUE);
      byte[] bytes = text.replace("\n", layout == 1 ? "\r\n" : "\n").getBytes(UTF_8);
      Log log = same(layout == 2 ? gzip(bytes) : bytes, -1);
      assertThat(log.lines).hasSize(1 + PROBES.size() + 14_000);
      assertThat(log.plainRows).isGreaterThan(text.lines().count() - 2000);
    }
  }

  @Test
  void thousandsOfRoutesAreToldApart() throws IOException {
    var text = new StringBuilder(header(0));
    for (int seq = 0; seq < 9000; seq++) {
      text.append(seq + ",p" + seq % 30 + ",a>n" + seq % 3000 / 30 + ",5,6,1\n");
    }
    assertThat(same(text.toString().getBytes(UTF_8), -1).plainRows).isGreaterThan(5500);
  }

  @Test
  void anErrorAfterPlainRowsNamesItsLine() throws IOException {
    String rows = "7,p,a>b,5,6,1\n8,p,a>b,5,,0\n".repeat(5000);
    String text = header(0) + rows + "\n9,\"p\n\",a>b,5,6,1\n" + rows + "9,p,a>b,5,6,2\n" + rows;
    assertThat(same(text.getBytes(UTF_8), -1).lines)
        .last()
        .isEqualTo("t.csv:20005: delivered: '2' is not 1 or 0, true or false");
  }

  @Test
  void aRefusalWhileAnotherThreadParsesNamesItsLine() throws IOException {
    var text = new StringBuilder(header(0));
    for (int seq = 0; seq < 4 * RowBatch.CAPACITY; seq++) {
      text.append(seq).append(",p,a>b,5,6,1\n");
    }
    int refused = 2 * RowBatch.CAPACITY;
    assertThat(read(text.toString().getBytes(UTF_8), true, refused).lines)
        .last()
        .isEqualTo("t.csv:" + (refused + 2) + ": refused");
  }

  @Test
  void otherFormsAreLeftToTheGeneralReader() throws IOException {
    String text = header(0) + rows(new SplittableRandom(1), 0, 2000, Integer.MAX_VALUE);
    List<String> expected = same(text.getBytes(UTF_8), -1).lines;
    for (byte[] form :
        List.of(
            text.getBytes(UTF_16),
            text.replace(',', ';').getBytes(UTF_8),
            text.replace(",", ", ").getBytes(UTF_8),
            text.replaceAll("(?m),([^,\n]*),([^,\n]*),(\\w+)$", ",$2,$1,$3").getBytes(UTF_8))) {
      Log log = read(form, true, -1);
      assertThat(log.lines).isEqualTo(expected);
      assertThat(log.plainRows).isZero();
    }
  }

  @Test
  void damageThatAnotherThreadFindsReachesTheReader() throws IOException {
    byte[] packed =
        gzip((header(0) + "7,p,a>b,5,6,1\n8,p,a>b,5,,0\n".repeat(20_000)).getBytes(UTF_8));
    assertThat(same(Arrays.copyOf(packed, packed.length - 100), -1).lines)
        .last()
        .isEqualTo("t.csv: the trace is cut off; every whole probe before the cut was read");
    packed[packed.length - 6]++;
    assertThat(read(packed, true, -1).lines)
        .last()
        .asString()
        .startsWith("t.csv: cannot read: the gzip data are damaged");
  }
}
