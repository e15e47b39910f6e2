package opal.scenario.live.fping;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.text.Names;

/**
 * The prefix that runs a command on a sender, such as {@code ssh {node}}. It is split into words
 * before any name is put in, and no local shell sees it.
 */
public final class CommandPrefix {
  /** No prefix: commands run on this host. */
  public static final CommandPrefix HERE = new CommandPrefix(List.of());

  private static final String NODE = "{node}";
  private static final String ADDRESS = "{address}";

  /** A remote shell may read the command again, so a name must mean nothing to one. */
  private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.@:-]*");

  private final List<String> words;

  private CommandPrefix(List<String> words) {
    this.words = words;
  }

  /** Splits a prefix at its spaces. Single or double quotes keep a word together. */
  public static CommandPrefix parse(String text) {
    List<String> words = new ArrayList<>();
    Matcher word =
        Pattern.compile("\\G\\s*+((?:[^\\s'\"]++|'[^']*+'|\"[^\"]*+\")++)").matcher(text);
    int end = 0;
    for (; word.find(); end = word.end()) {
      words.add(word.group(1).replaceAll("'([^']*)'|\"([^\"]*)\"", "$1$2"));
    }
    if (!text.substring(end).isBlank()) {
      throw refusal("a quote is never closed");
    }
    if (words.isEmpty()) {
      throw refusal("it is empty; give one such as 'ssh {node}'");
    }
    Matcher placeholder = Pattern.compile("(?<!\\$)\\{\\w*}").matcher(text);
    while (placeholder.find()) {
      if (!List.of(NODE, ADDRESS).contains(placeholder.group())) {
        throw refusal(Names.unknown("placeholder", placeholder.group(), List.of(NODE, ADDRESS)));
      }
    }
    return new CommandPrefix(List.copyOf(words));
  }

  private static InputException refusal(String cause) {
    return new InputException("the command prefix", cause).see("via");
  }

  /** Whether commands run on this host. */
  boolean isHere() {
    return words.isEmpty();
  }

  /** Whether it can reach more than one sender. */
  boolean namesSender() {
    return uses(NODE) || uses(ADDRESS);
  }

  private boolean uses(String placeholder) {
    return words.stream().anyMatch(word -> word.contains(placeholder));
  }

  /** Whether it can be made to reach a node. */
  boolean canName(String node) {
    return namesSender() && (!uses(NODE) || PLAIN_NAME.matcher(node).matches());
  }

  /**
   * The words that run a command on a sender. Throws {@link InputException} if it cannot be named
   * safely.
   */
  List<String> on(String sender, AddressBook nodes, List<String> command) {
    if (namesSender() && !canName(sender)) {
      throw refusal(
          "the sender "
              + Names.quote(sender)
              + " cannot stand for {node}, as a name in a command is ASCII letters, digits and . _"
              + " - @ :, starting with a letter or digit; rename it, or use {address}");
    }
    String address = uses(ADDRESS) ? nodes.address(sender) : "";
    return Stream.concat(
            words.stream().map(word -> word.replace(ADDRESS, address).replace(NODE, sender)),
            command.stream())
        .toList();
  }
}
