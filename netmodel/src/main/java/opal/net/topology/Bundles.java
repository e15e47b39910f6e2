package opal.net.topology;

import java.util.regex.Pattern;

/**
 * Names the members of a bundle of parallel links. A member is named at its far end, as an
 * interface would be: {@code a>b (member 2)} crosses the second link between a and b, and {@code
 * b>a (member 2)} crosses it the other way. So links, routes and tables name members without a
 * field of their own.
 *
 * <pre>{@code
 * var second = new Link("a", Bundles.end("b", 2));
 * System.out.println(second + " " + second.targetNode()); // a-b (member 2) b
 * }</pre>
 */
public final class Bundles {
  private static final String OPENING = " (member ";
  private static final Pattern NUMBER = Pattern.compile("[1-9]\\d{0,5}");

  private Bundles() {}

  /**
   * {@return the name of a node as it is reached over a member}
   *
   * @param node the node
   * @param member the member's number, from 1; or 0 for a link that is in no bundle
   */
  public static String end(String node, int member) {
    return member == 0 ? node : node + OPENING + member + ")";
  }

  /**
   * {@return the number of the member that a link's far end names, or 0 if it names none}
   *
   * @param end such as {@code b (member 2)} or {@code b}
   */
  public static int member(String end) {
    int opening = end.endsWith(")") ? end.lastIndexOf(OPENING) : -1;
    if (opening <= 0) {
      return 0;
    }
    String number = end.substring(opening + OPENING.length(), end.length() - 1);
    return NUMBER.matcher(number).matches() ? Integer.parseInt(number) : 0;
  }

  /**
   * {@return the node at a link's far end}
   *
   * @param end such as {@code b (member 2)} or {@code b}
   */
  public static String node(String end) {
    return member(end) == 0 ? end : end.substring(0, end.lastIndexOf(OPENING));
  }
}
