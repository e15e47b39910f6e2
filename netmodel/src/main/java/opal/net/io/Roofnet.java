package opal.net.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.text.Lines;
import opal.text.Units;

/**
 * Reads MIT Roofnet's summaries: {@code
 * exp_id,link_test,phase,src,dst,delivery_ratio,signal,noise}. The last two digits of the
 * experiment give the bit-rate.
 */
final class Roofnet {
  private static final Pattern ROW =
      Pattern.compile("\"?\\d{9,10}\"?([,;\t ]+)\"?\\d+\"?[,;\t ].*");

  private Roofnet() {}

  static boolean isHeader(Header header) {
    return header.has("exp_id", "delivery_ratio");
  }

  static boolean recognises(TextFile file) {
    return Lines.head(file).stream().limit(5).anyMatch(line -> cells(line).size() == 8);
  }

  private static List<String> cells(String line) {
    Matcher row = ROW.matcher(line);
    return row.matches() ? Header.split(line, row.group(1).charAt(0)) : List.of();
  }

  static void read(TextFile file, TopologyBuilder builder, RoofnetChoice choice) {
    String experiment = "0" + RoofnetChoice.BITRATES.indexOf(choice.bitrate());
    Map<List<String>, Double> deliveries = new LinkedHashMap<>();
    new Lines(file)
        .forEach(line -> {
          List<String> cells = cells(line);
          if (cells.size() != 8) {
            if (builder.nodes() > 0 && !line.matches("#.*|[,;\\s]*")) {
              throw new InputException("expected the 8 columns of Roofnet's summaries");
            }
            return;
          }
          builder.mention(cells.get(3), cells.get(4));
          double delivery = Units.fraction(cells.get(5));
          if (cells.get(0).endsWith(experiment) && delivery > choice.threshold()) {
            deliveries.put(List.of(cells.get(3), cells.get(4)), delivery);
          }
        });
    builder.fromBothEnds(true);
    deliveries.forEach((ends, delivery) -> {
      if (deliveries.containsKey(List.of(ends.get(1), ends.get(0)))) {
        builder.add(
            new Link(ends.get(0), ends.get(1))
                .with(Attribute.LOSS, EdgeAttributes.complement(delivery)));
      }
    });
  }
}
