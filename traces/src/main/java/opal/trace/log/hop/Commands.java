package opal.trace.log.hop;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the protocol from the command line of traceroute or mtr, whose output does not name it. */
public final class Commands {
  private static final Pattern CALL =
      Pattern.compile("(?<![\\w.-])(traceroute6?|mtr)\\s([^;|&]*+)");
  private static final Pattern NAMED =
      Pattern.compile(
          "\\s(?:--|--module=|--type=|-[A-Za-z]*?[PM] ?)((?i:icmp|tcp|udp|sctp|dccp|gre))\\b");

  /** Flags without a value may stand before the one that chooses the protocol. */
  private static final Pattern TRACEROUTE_FLAG = Pattern.compile("\\s-[46AFadenrv]*+([IT])");

  private static final Pattern MTR_FLAG = Pattern.compile("\\s-[46Cbejlnrtwxz]*+([uTS])");

  private Commands() {}

  /** The protocol of a tool's probes, or empty unless the command shows just one. */
  public static String protocol(String command, String tool) {
    List<String> protocols =
        CALL.matcher(command)
            .results()
            .filter(call -> call.group(1).startsWith(tool))
            .map(Commands::protocol)
            .distinct()
            .toList();
    return protocols.size() == 1 ? protocols.getFirst() : "";
  }

  private static String protocol(MatchResult call) {
    String arguments = " " + call.group(2);
    boolean mtr = call.group(1).equals("mtr");
    var found = NAMED.matcher(arguments);
    if (found.find()) {
      return found.group(1).toUpperCase(Locale.ROOT);
    }
    if (!found.usePattern(mtr ? MTR_FLAG : TRACEROUTE_FLAG).find(0)) {
      return mtr ? "ICMP" : "UDP";
    }
    return switch (found.group(1)) {
      case "I" -> "ICMP";
      case "T" -> "TCP";
      case "S" -> "SCTP";
      default -> "UDP";
    };
  }
}
