package opal.trace.log;

import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;

/** The tools whose output is recognised but not read, each with what to run in its place. */
enum RefusedTool {
  MTR_RAW("mtr --raw", "use mtr -r -w or mtr --json", "h \\d{1,3} ADDRESS"),
  MTR_SPLIT("mtr --split", "use mtr -r -w or mtr --json", "\\d{1,3} ADDRESS(?: \\d+){6}"),
  FPING_ALIVE(
      "fping without a count",
      "add -C COUNT",
      "\\S+(?: \\(\\S+\\))? is (?:alive|unreachable)(?: [(\\[].*)?"),
  FPING_NETDATA("fping -N", "use -Q or -C without -N", "(?:CHART|BEGIN) fping\\..*"),
  FPING_JSON(
      "fping --json",
      "leave out --json",
      "\\{\"(?:resp|timeout|intSum|summary|vSum)\": \\{\".*host.*"),
  CISCO_PING(
      "Cisco's ping",
      Advice.COUNTS,
      "Sending \\d+, \\d+-byte ICMP Echos to .*|Success rate is \\d+ percent .*"),
  HUAWEI_PING(
      "Huawei's or H3C's ping",
      Advice.COUNTS,
      "(?i:ping) .* data bytes, press CTRL.C to break|Reply from \\S+ bytes=\\d+ Sequence=.*",
      "--- .* ---|Request time out|\\d+ bytes from .*"),
  MIKROTIK_PING(
      "MikroTik's ping",
      Advice.COUNTS,
      "SEQ HOST +SIZE +TTL .*|sent=\\d+ received=\\d+ packet-loss.*"),
  PSPING(
      "PsPing",
      Advice.PING,
      "PsPing v\\d.*|.* iterations \\(warmup \\d+\\) .*|Reply from \\S+: [\\d.,]+ms",
      "Request timed out\\.|.* statistics for .*"),
  TEST_CONNECTION(
      "PowerShell's Test-Connection",
      "use ping.exe",
      "Ping +Source +Address +Latency.*|Source +Destination +IPV4Address.*|PingSucceeded +: .*"),
  HPING(
      "hping",
      Advice.PING,
      "HPING \\S+ \\(.*|len=\\d+ ip=\\S+ ttl=.*",
      "--- .* ---|\\d+ packets .*"),
  NPING("Nping", Advice.PING, "Starting Nping .*|(?:SENT|RCVD) \\([\\d.]+s\\) .*"),
  ARPING("arping", Advice.PING, "ARPING \\S+.*|Unicast reply from .*", "\\d+ packets .*"),
  TCPING("tcping", Advice.PING, "Probing \\S+:\\d+/tcp - .*"),
  HTTPING(
      "httping",
      Advice.PING,
      "PING \\S+:\\d+ \\(.*\\):|connected to \\S+ \\(\\d+ bytes\\), seq=.*",
      "--- .* ---"),
  IPERF(
      "iperf",
      Advice.COUNTS,
      "\\[ *(?:ID|\\d+)\\] +(?:Interval +Transfer|local \\S+ port \\d+ connected).*"),
  NEXTTRACE(
      "NextTrace", Advice.TRACEROUTE, "NextTrace v\\d.*", "traceroute to .* payload.*|\\d+ +\\*"),
  SCAMPER(
      "scamper",
      Advice.TRACEROUTE,
      "\\{ ?\"type\": ?\"(?:cycle-start\", ?\"list_name|(?:trace|tracelb|ping)\", ?\"version)\".*"
          + "|traceroute from ADDRESS to ADDRESS"),
  SMOKEPING("SmokePing", Advice.PING, "FPing6?: (?:Executing|Got fping output:) .*"),
  PYTHON(
      "Python's print",
      "save the results with json.dump",
      "[\\[(]?\\{u?'(?=.*'(?:prb_id|msm_id)': ).*"),
  TCPDUMP("tcpdump", "save the packets with tcpdump -w", "IP6? \\S+ > \\S+: .*");

  /** An enum's constants cannot use its own static fields. */
  private static final class Advice {
    static final String PING = "use ping or fping -C";

    static final String TRACEROUTE = "use traceroute or mtr";

    static final String COUNTS = "put its totals in a table with the columns route,sent,received";
  }

  private final String title;
  private final String advice;
  private final Pattern signature;

  /** Its lines that look like those of a tool that is read. */
  private final Pattern lookAlikes;

  RefusedTool(String title, String advice, String signature) {
    this(title, advice, signature, "");
  }

  RefusedTool(String title, String advice, String signature, String lookAlikes) {
    this.title = title;
    this.advice = advice;
    this.signature = Pattern.compile(signature.replace("ADDRESS", Addresses.PATTERN.pattern()));
    this.lookAlikes = Pattern.compile(lookAlikes);
  }

  boolean signature(String text) {
    return signature.matcher(text).matches();
  }

  /** Why its output is not read, and what to do. */
  String refusal() {
    return "the output of " + title + ", which opal does not read; " + advice;
  }

  /** A reader that passes over its output, and tells where that starts. */
  LineReader skipper(LongConsumer startsAt) {
    return new LineReader() {
      @Override
      public boolean take(LogLine line) {
        startsAt.accept(line.number());
        return true;
      }

      @Override
      public boolean keeps(String text) {
        return lookAlikes.matcher(text).matches();
      }

      @Override
      public void finish() {}
    };
  }
}
