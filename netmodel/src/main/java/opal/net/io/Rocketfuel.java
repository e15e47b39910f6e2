package opal.net.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.topology.Link;
import opal.text.Lines;
import opal.text.Names;

/**
 * Reads Rocketfuel's router maps: {@code uid @place ... -> <uid> <uid> {-uid} =name rN}. Links to
 * other networks, in braces, are left out. Routers are kept whatever their radius N.
 */
final class Rocketfuel {
  private static final Pattern ROUTER =
      Pattern.compile("(-?\\d++)\\s++@.*?->([^=]*+)=\\S*+\\s++r\\d++");
  private static final Pattern EXTERNAL = Pattern.compile("-\\d+\\s+=.*");
  private static final Pattern NEIGHBOUR = Pattern.compile("<(\\d+)>");
  private static final int LONGEST = 100_000;

  private Rocketfuel() {}

  static boolean recognises(TextFile file) {
    return Lines.head(file).stream()
        .anyMatch(line -> line.matches("\\d+\\s+@\\S.{0,200}\\(\\d+\\).{0,20}->.*"));
  }

  static void read(TextFile file, TopologyBuilder builder) {
    builder.fromBothEnds(true);
    new Lines(file)
        .forEach(line -> {
          if (line.startsWith("#") || EXTERNAL.matcher(line).matches()) {
            return;
          }
          Matcher router = ROUTER.matcher(line);
          if (line.length() > LONGEST
              || line.indexOf("->") != line.lastIndexOf("->")
              || !router.matches()) {
            throw new InputException(Names.quote(line) + " is not a router of a Rocketfuel map");
          }
          builder.node(router.group(1));
          NEIGHBOUR
              .matcher(router.group(2))
              .results()
              .forEach(neighbour -> builder.add(new Link(router.group(1), neighbour.group(1))));
        });
  }
}
