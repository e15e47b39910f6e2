package opal.scenario.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.plugin.Plugin;

/**
 * A digest of all that decides a campaign's results: its settings, and the contents of its input
 * files and plug-ins.
 *
 * <p>A key that a later release adds is left out while it has its default, so that the campaigns of
 * earlier releases still resume and merge.
 */
public final class Fingerprint {
  /**
   * The keys that had a default in format 1, whose digests hold them. The list must never change.
   */
  private static final Pattern FIRST_KEYS =
      Pattern.compile(
          String.join(
              "|",
              "name|seed|instances|replications|trace|capture|schedulers\\..*",
              "network\\.(directed|loss|flip|delay|rate|queue|jitter|burst|bitrate|threshold)",
              "network\\.generate\\.[\\w-]+\\.(links|nodes|receivers|fanout|rows|columns|attach|k)",
              "probes\\.(monitors|senders|kind|routing|max_hops|select)",
              "agent\\.(model|criterion|estimator|cost|precision|duration|budget|interval|timeout)",
              "agent\\.(size|spacing|report_delay|memory)",
              "traffic\\.(kind|size|on|off|start|stop)"));

  private Fingerprint() {}

  /** The SHA-256 digest of resolved settings and plug-ins, in hexadecimal. */
  public static String of(Setting resolved, List<Plugin> plugins) {
    Setting settings = withoutLaterDefaults("", resolved).mapFiles(file -> digest(Path.of(file)));
    String code =
        plugins.stream()
            .map(plugin -> plugin.name() + " " + plugin.file().map(Fingerprint::digest).orElse(""))
            .sorted()
            .collect(Collectors.joining("\n"));
    return HexFormat.of()
        .formatHex(sha256().digest((YamlWriter.write(settings) + code).getBytes(UTF_8)));
  }

  private static Setting withoutLaterDefaults(String path, Setting setting) {
    if (setting instanceof Setting.Items list) {
      return new Setting.Items(
          list.items().stream().map(item -> withoutLaterDefaults(path, item)).toList(),
          list.origin());
    }
    if (!(setting instanceof Setting.Keys keys)) {
      return setting;
    }
    Map<String, Setting> kept = new LinkedHashMap<>();
    keys.entries()
        .forEach((key, value) -> {
          String full = path.isEmpty() ? key : path + "." + key;
          if (!(value instanceof Setting.Text text && text.isDefault())
              || FIRST_KEYS.matcher(full).matches()) {
            kept.put(key, withoutLaterDefaults(full, value));
          }
        });
    return new Setting.Keys(kept, keys.origin());
  }

  private static String digest(Path file) {
    try (var in =
        new DigestInputStream(
            Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream(),
            sha256())) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw InputException.of(file, "cannot read", e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
