package opal.scenario.config;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.agent.design.ShareCaps;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.text.Names;
import opal.text.Units;

/** The key {@code agent.max_share}: the most of the budget that each sender may spend. */
public record MaxShare(Map<String, Located<Double>> named, double others, String place) {
  private static final String KEY = "max_share";

  static MaxShare read(Section agent) {
    Setting given =
        agent
            .setting(
                KEY,
                "100%",
                "the most of the budget for any one sender, or as {a: 5%, others: 15%}")
            .orElseThrow();
    if (given instanceof Setting.Text) {
      return new MaxShare(Map.of(), agent.parse(KEY, given, MaxShare::share), agent.place(KEY));
    }
    Section section = agent.child(KEY, given);
    double others = section.value("others", MaxShare::share, "100%", "that of senders not named");
    Map<String, Located<Double>> named = new LinkedHashMap<>();
    for (String key : section.keys()) {
      if (!key.equals("others")) {
        named.put(
            key,
            new Located<>(section.required(key, MaxShare::share, "a share"), section.place(key)));
      }
    }
    return new MaxShare(named, others, agent.place(KEY));
  }

  private static double share(String text) {
    double share = Units.fraction(text);
    if (share == 0) {
      throw new InputException(
          "a share must be above 0; to silence a sender, leave out its probes");
    }
    return share;
  }

  /** The caps on some probes' senders, or an {@link InputException} if they cannot be met. */
  ShareCaps on(ProbeSet probes) {
    if (named.isEmpty() && others == 1) {
      return ShareCaps.none(probes.size());
    }
    Map<String, Integer> indices = new LinkedHashMap<>();
    int[] senders =
        probes.all().stream()
            .map(Probe::source)
            .mapToInt(node -> indices.computeIfAbsent(node, key -> indices.size()))
            .toArray();
    named.forEach((node, share) -> {
      if (!indices.containsKey(node)) {
        throw new InputException(share.place(), Names.unknown("sender", node, indices.keySet()));
      }
    });
    List<String> nodes = List.copyOf(indices.keySet());
    double ofNamed = named.values().stream().mapToDouble(Located::value).sum();
    int rest = nodes.size() - named.size();
    if (!ShareCaps.canBeMet(ofNamed + rest * others)) {
      throw new InputException(
          place,
          "the "
              + Names.count(nodes.size(), "sender")
              + " could spend only "
              + percent(ofNamed + rest * others, false)
              + " of the budget; "
              + (rest == 0
                  ? "their shares must sum to at least 100%"
                  : "the least that can be met is "
                      + percent((1 - ofNamed) / rest, true)
                      + (named.isEmpty() ? "" : " for the others")));
    }
    return new ShareCaps(
        senders,
        nodes.stream()
            .mapToDouble(node -> named.containsKey(node) ? named.get(node).value() : others)
            .toArray());
  }

  /** To four significant digits, rounded in the direction that keeps the sentence true. */
  private static String percent(double share, boolean up) {
    var rounding = new MathContext(4, up ? RoundingMode.CEILING : RoundingMode.FLOOR);
    return BigDecimal.valueOf(100 * share)
            .round(new MathContext(12))
            .round(rounding)
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }
}
