package opal.agent.schedule;

import java.util.OptionalLong;

/**
 * The options that a scenario gives a scheduler. Reading an option declares it, with its type,
 * default and help. A bad value is refused with its line, and so is an option that is never read.
 */
public interface Options {
  /** Any number. */
  double number(String name, double fallback, String help);

  /** A number from 0 to 1, or a percentage. */
  double fraction(String name, double fallback, String help);

  /** A whole number from 1 up. */
  long count(String name, long fallback, String help);

  /** A whole number from 1 up, if one is given. */
  OptionalLong count(String name, String help);

  /** Any text. */
  String text(String name, String fallback, String help);
}
