package opal.scenario.output.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlReader;
import opal.scenario.config.yaml.YamlWriter;
import opal.text.decode.GzipInput;

/** The files that each command may write at the top of its folder, and how each begins. */
public final class ResultNames {
  /** The log, which every command writes or adds to. */
  public static final String LOG = "run.log";

  /** The resolved scenario. */
  public static final String SCENARIO = "scenario.yaml";

  /** What a complete campaign writes, beside its scenario, log and traces. */
  public static final List<String> RUN =
      List.of(
          "runs.csv",
          "convergence.csv",
          "estimates.csv",
          "comparisons.csv",
          "drops.csv",
          "drops-by-direction.csv",
          "traffic.csv",
          "run-estimates.csv",
          "points.csv",
          "changes.csv",
          "faults.csv",
          "failures.csv",
          "addresses.csv",
          "summary.json",
          "report.html");

  /** What a plan writes, beside its log. */
  public static final List<String> PLAN =
      List.of("allocation.csv", SCENARIO, "summary.json", "report.html");

  /** What a replay writes, beside its log. */
  public static final List<String> REPLAY =
      List.of(
          "estimates.csv",
          "convergence.csv",
          "changes.csv",
          "faults.csv",
          "network.csv",
          "routes.csv",
          "latency.csv",
          "latency-changes.csv",
          "windows.csv",
          "what-if.csv",
          "summary.json",
          "report.html");

  /** A live run's trace. */
  public static final String LIVE_TRACE = "traces/live.csv.gz";

  /** A live run's state, for Prometheus. */
  public static final String METRICS = "metrics.prom";

  /** What a live run has announced, for its resumption. */
  static final String ALARMS = ".alarms";

  /** What a live run writes, beside its log. */
  public static final List<String> PROBE =
      Stream.concat(
              REPLAY.stream().filter(name -> !List.of("windows.csv", "what-if.csv").contains(name)),
              Stream.of(SCENARIO, LIVE_TRACE, METRICS, ALARMS))
          .toList();

  private static final int HEAD = 1 << 16;

  /** By name, text that is found at the start of the file as any release writes it. */
  private static final Map<String, String> BEGINNINGS =
      Map.ofEntries(
          Map.entry(
              "runs.csv",
              "\\A.*scheduler,instance,replication,probes,time_s,mse,.*,too_narrow_by(,.*)?\n"),
          Map.entry(
              "convergence.csv",
              "\\A.*probes,time_s,(mse,regret,.*_ci,runs(,.*)?|identified,.*_final,mse)\n"),
          Map.entry(
              "estimates.csv", "\\A.*source,target,[^,]+,low,high,status(,floor)?(,true_.+)?\n"),
          Map.entry(
              "comparisons.csv", "\\A.*scheduler,against,metric,baseline,difference,.*,pairs\n"),
          Map.entry(
              "drops.csv",
              "\\A.*scheduler,source,target,configured_loss,.*,traffic_dropped_down(,.*)?\n"),
          Map.entry(
              "changes.csv",
              "\\A(.*time_s,link,before,after,noticed_after_s|source,target,at_s,before,after(,shift)?)\n"),
          Map.entry("latency.csv", "\\Asource,target,latency,low,high,status,floor\n"),
          Map.entry("latency-changes.csv", "\\Asource,target,at_s,before,after,shift\n"),
          Map.entry("drops-by-direction.csv", "\\A.*scheduler,source,target,configured_loss,.*\n"),
          Map.entry(
              "run-estimates.csv",
              "\\A.*scheduler,instance,replication,source,target,[^,]+,low,high,status(,floor)?,true_.+\n"),
          Map.entry(
              "traffic.csv", "\\A.*scheduler,source,target,kind,sent,delivered,goodput_bps\n"),
          Map.entry("faults.csv", "\\A.*source,target,probability,group,switch,.*\n"),
          Map.entry("points.csv", "\\Apoint,.*,traces\n"),
          Map.entry("failures.csv", "\\A.*scheduler,instance,replication,cause\n"),
          Map.entry("addresses.csv", "\\A.*node,address,index\n"),
          Map.entry("allocation.csv", "\\Aprobe,share,count,hops,route\n"),
          Map.entry("network.csv", "\\Asource,target,loss,(\\w+,)*#\n"),
          Map.entry("routes.csv", "\\Aat_s,source,target,route,changed\n"),
          Map.entry("windows.csv", "\\Afrom_s,to_s,source,target,.*,status(,floor)?\n"),
          Map.entry("what-if.csv", "\\Ascheduler,target,reached,probes,precision,ran_out_of\n"),
          Map.entry("summary.json", "\\A\\{\n  \"format_version\": \\d+,\n  \"command\": "),
          Map.entry("report.html", "(?s)\\A<!DOCTYPE html>.*<title>[^<]* opal</title>\\s*<style>"),
          Map.entry(LOG, "\\A {18}\\d\\d:\\d\\d:\\d\\d\\.\\d{3} INFO  (opal|script) "),
          Map.entry(".csv.gz", "\\Aseq,probe,route,sent_ns,received_ns,"),
          Map.entry("live.csv.gz", "\\Aseq,probe,route,sent_ns,received_ns,"),
          Map.entry(ALARMS, "\\A#The open alarms of opal probe"),
          Map.entry(METRICS, "\\A# HELP opal_probes_total "),
          Map.entry(".tr", "\\A[-+dr] [\\d.]+ /NodeList/"),
          Map.entry(".pcap", "\\A\\xa1\\xb2\\x3c\\x4d"));

  private ResultNames() {}

  /**
   * Whether a file begins as opal's file of that name does, or is empty, as a crash may leave it.
   */
  static boolean looksWritten(Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    if (name.equals(SCENARIO)) {
      return isSavedScenario(file);
    }
    String beginning =
        BEGINNINGS.get(
            BEGINNINGS.containsKey(name) ? name : name.replaceFirst(".*-\\d+(?=\\.)", ""));
    String head = head(file);
    return beginning != null && (head.isEmpty() || Pattern.compile(beginning).matcher(head).find());
  }

  /** Whether the file has exactly the form in which opal saves a scenario. */
  private static boolean isSavedScenario(Path file) throws IOException {
    try {
      Setting settings = YamlReader.read(file, notice -> {});
      return Overrides.get(settings, "agent").isPresent()
          && Overrides.get(settings, "name").isPresent()
          && Arrays.equals(YamlWriter.write(settings).getBytes(UTF_8), Files.readAllBytes(file))
          && (Overrides.get(settings, "agent.report_delay").isPresent()
              || Overrides.get(settings, "sweep").isPresent());

    } catch (InputException notYaml) {
      return false;
    }
  }

  /** The first bytes as Latin-1, unpacked if the file is gzipped. */
  private static String head(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file)) {
      boolean packed = file.toString().endsWith(".gz") && Files.size(file) > 0;
      try (InputStream in = packed ? new GzipInput(raw) : raw) {
        return new String(in.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
      } catch (IOException notGzip) {
        return "?";
      }
    }
  }
}
