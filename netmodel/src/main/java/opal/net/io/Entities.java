package opal.net.io;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes the character entities of GML strings, which are those of HTML 4. */
final class Entities {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|[a-zA-Z]\\w{1,7});");

  /** Each entry is a code point, and the names of the characters from there on. */
  private static final List<String> RUNS =
      List.of(
          "34 quot",
          "38 amp apos",
          "60 lt",
          "62 gt",
          "160 nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr",
          "176 deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12",
          "190 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute",
          "202 Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml",
          "215 times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc",
          "227 atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml",
          "240 eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml",
          "253 yacute thorn yuml",
          "338 OElig oelig",
          "352 Scaron scaron",
          "376 Yuml",
          "913 Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron",
          "928 Pi Rho",
          "931 Sigma Tau Upsilon Phi Chi Psi Omega",
          "945 alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron",
          "960 pi rho sigmaf sigma tau upsilon phi chi psi omega",
          "8211 ndash mdash",
          "8216 lsquo rsquo sbquo",
          "8220 ldquo rdquo bdquo",
          "8226 bull",
          "8230 hellip",
          "8364 euro",
          "8482 trade",
          "8592 larr uarr rarr darr harr");

  private static final Map<String, Integer> NAMED = named();

  private Entities() {}

  private static Map<String, Integer> named() {
    Map<String, Integer> named = new HashMap<>();
    for (String run : RUNS) {
      String[] words = run.split(" ", -1);
      for (int i = 1; i < words.length; i++) {
        named.put(words[i], Integer.parseInt(words[0]) + i - 1);
      }
    }
    return Map.copyOf(named);
  }

  /** The text with its entities replaced. One that names no known character stays as written. */
  static String decode(String text) {
    return ENTITY
        .matcher(text)
        .replaceAll(entity -> {
          int code = codePoint(entity.group(1));
          boolean valid =
              code > 0
                  && Character.isValidCodePoint(code)
                  && Character.getType(code) != Character.SURROGATE;
          return valid ? Matcher.quoteReplacement(Character.toString(code)) : "$0";
        });
  }

  private static int codePoint(String entity) {
    if (!entity.startsWith("#")) {
      return NAMED.getOrDefault(entity, 0);
    }
    return Character.isDigit(entity.charAt(1))
        ? Integer.parseInt(entity.substring(1))
        : Integer.parseInt(entity.substring(2), 16);
  }
}
