package opal.trace.log.traceroute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import opal.net.input.TextFile;
import opal.sim.Time;
import opal.text.JsonValue;
import opal.text.Limits;
import opal.text.Names;
import opal.trace.Delivery;
import opal.trace.PacketKind;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Probing;
import opal.trace.log.hop.Refusal;
import opal.trace.log.hop.Trace;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogRecorder;

/** Reads the results of RIPE Atlas's pings and traceroutes. The sender is the probe. */
public final class Atlas {
  private static final Pattern PROBE = Pattern.compile("\"prb_id\"\\s*+:");
  private static final Pattern RESULT = Pattern.compile("\"(?:result|msm_id)\"\\s*+:");

  private final LogRecorder log;
  private final HopReports reports;
  private final Map<List<Object>, Integer> echoes = new HashMap<>();
  private long unsent;
  private long others;
  private long strayLine;

  private Atlas(LogRecorder log, HopReports reports) {
    this.log = log;
    this.reports = reports;
  }

  /** Whether a file's head holds results. */
  public static boolean recognises(TextFile file) {
    return PROBE.matcher(file.head()).find() && RESULT.matcher(file.head()).find();
  }

  /** Streams a file. */
  public static void read(TextFile file, LogRecorder log, HopReports reports) {
    var atlas = new Atlas(log, reports);
    long before = reports.added();
    JsonObjects.read(file, log, atlas::take);
    if (reports.added() > before) {
      log.found();
    }
    log.reportUnread();
    if (atlas.unsent > 0) {
      log.notice(
          "nothing was sent in "
              + Names.count(atlas.unsent, "result")
              + ", as the probe met an error of its own; that is not loss");
    }
    if (atlas.others > 0) {
      log.notice(
          "only pings and traceroutes are read, which leaves out "
              + Names.count(atlas.others, "result"));
    }
  }

  private void take(JsonValue result, long line) {
    if (!result.has("prb_id")) {
      // An object may wrap a list of results, as a page of the API does.
      List<JsonValue> page =
          result.fields().values().stream().flatMap(each -> each.items().stream()).toList();
      page.forEach(each -> take(each, line));
      if (page.isEmpty() && line != strayLine) {
        strayLine = line;
        log.unread(line, "an object without prb_id");
      }
      return;
    }
    String type = result.text("type").toLowerCase(Locale.ROOT);
    if (type.isEmpty()) {
      boolean hops = result.get("result").items().stream().anyMatch(each -> each.has("hop"));
      type = hops ? "traceroute" : result.has("rcvd") ? "ping" : "";
    }
    if (!type.equals("ping") && !type.equals("traceroute")) {
      others++;
      return;
    }
    String sender = log.sender("probe-" + result.text("prb_id"), result.text("from"));
    List<String> target =
        Hop.Name.of(either(result, "dst_addr", "addr"), either(result, "dst_name", "name"))
            .aliases();
    long time = time(result.text("timestamp"));
    PacketKind kind = LogRecorder.kind(result.text("proto"), result.text("size"));
    boolean sent;
    if (type.equals("ping")) {
      sent = !target.isEmpty() && ping(result, sender, target, kind, time);
    } else if (result.get("result").items().stream()
        .flatMap(hop -> hop.get("result").items().stream())
        .anyMatch(entry -> entry.has("rtt") && !entry.has("from"))) {
      log.unread(line, "a traceroute whose replies have no \"from\"");
      return;
    } else {
      var name = new Hop.Name(target, false);
      var probing = new Probing(sender, name, Probing.Method.TRACE, kind, result.text("paris_id"));
      var trace = new Trace(log, probing, time);
      hops(result.get("result").items(), trace);
      sent = trace.length() > 0;
      trace.end(reports);
    }
    unsent += sent ? 0 : 1;
  }

  /** Early firmware had other names. */
  private static String either(JsonValue result, String name, String older) {
    return result.text(result.has(name) ? name : older);
  }

  private static long time(String seconds) {
    return seconds.matches("[1-8]?\\d{1,9}")
        ? Long.parseLong(seconds) * Time.SECOND
        : Delivery.UNKNOWN;
  }

  private static int number(String text) {
    return text.matches("\\d{1,6}") ? Integer.parseInt(text) : -1;
  }

  /** A {@code dup} is a second reply, and after an {@code error} nothing was sent. */
  private static boolean isPacket(JsonValue entry) {
    return !entry.has("dup") && (entry.has("x") || entry.has("rtt") || entry.has("err"));
  }

  private boolean ping(
      JsonValue result, String sender, List<String> target, PacketKind kind, long time) {
    List<JsonValue> packets =
        result.get("result").items().stream().filter(Atlas::isPacket).toList();
    int sent = result.has("result") ? packets.size() : number(result.text("sent"));
    int received = number(result.text("rcvd"));
    if (sent <= 0 || (packets.isEmpty() && received < 0)) {
      return false;
    }
    int probe =
        echoes.computeIfAbsent(
            List.of(sender, target.get(0), kind),
            key -> log.echo(sender, List.of(reports.node(log, sender, target)), kind));
    Limits.check(echoes.size(), Limits.PROBES, "distinct probes");
    if (packets.isEmpty()) {
      log.count(probe, time, sent, received);
      DelaySummary.parse(result.text("min"), result.text("avg"), result.text("max"), "", 3)
          .of(Math.min(sent, received))
          .ifPresent(delays -> log.delays(probe, time, delays));
    }
    for (JsonValue packet : packets) {
      if (packet.text("rtt").isEmpty() || packet.has("err")) {
        log.lost(probe, time);
      } else {
        log.answered(probe, time, roundTrip(packet));
      }
    }
    return true;
  }

  private static long roundTrip(JsonValue packet) {
    String rtt = packet.text("rtt");
    return rtt.matches("\\d{1,9}(?:\\.\\d{1,20})?")
        ? LogRecorder.milliseconds(rtt)
        : Delivery.UNKNOWN;
  }

  /**
   * A {@code late} reply answers the packet that many before the one that is awaited. One with
   * {@code edst} quotes another destination, and may belong to another of the probe's traces. One
   * with {@code mtu} is an earlier router's "too big", after which the probe sends smaller packets.
   */
  private static void hops(List<JsonValue> hops, Trace trace) {
    List<Integer> places = new ArrayList<>();
    List<JsonValue> packets = new ArrayList<>();
    int last = 0;
    for (JsonValue hop : hops) {
      int place = number(hop.text("hop"));
      // Hop 255 is a last try, at some distance beyond the hop before.
      if (place == Hop.MOST && last < Hop.MOST - 2) {
        place = last + (endsInSilence(places, packets) ? 1 : 2);
      }
      if (place <= last || place > Hop.MOST) {
        continue;
      }
      last = place;
      for (JsonValue entry : hop.get("result").items()) {
        int earlier = packets.size() - number(entry.text("late"));
        if (!entry.has("late") && isPacket(entry)) {
          places.add(place);
          packets.add(entry);
        } else if (earlier >= 0
            && earlier < packets.size()
            && packets.get(earlier).has("x")
            && !entry.has("edst")) {
          packets.set(earlier, entry);
        }
      }
    }
    for (int i = 0; i < packets.size(); i++) {
      JsonValue packet = packets.get(i);
      int place = places.get(i);
      Hop.Name from = Hop.Name.of(packet.text("from"), "");
      if (packet.has("err")) {
        trace.refuse(place, from, Refusal.of(packet.text("err")));
      } else if (!packet.has("mtu")) {
        trace.add(
            place,
            packet.has("edst") && trace.isBefore(place, from) ? Hop.Name.SILENT : from,
            roundTrip(packet));
      }
    }
  }

  private static boolean endsInSilence(List<Integer> places, List<JsonValue> packets) {
    return !places.isEmpty()
        && packets.subList(places.indexOf(places.get(places.size() - 1)), places.size()).stream()
            .allMatch(packet -> packet.has("x"));
  }
}
