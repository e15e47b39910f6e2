package opal.text;

import opal.net.input.Notices;

/** Notices that come with options, as those of {@link opal.net.input.InputException#see} do. */
@FunctionalInterface
public interface Advice extends Notices {
  /** Takes a notice, and the options that bear on it. */
  void advise(String notice, String... options);

  @Override
  default void add(String notice) {
    advise(notice);
  }

  /** Gives a notice to any listener, and its options to one that takes them. */
  static void give(Notices listener, String notice, String... options) {
    if (listener instanceof Advice advice) {
      advice.advise(notice, options);
    } else {
      listener.add(notice);
    }
  }

  /** Passes notices on with a place before each. */
  static Advice about(String place, Notices listener) {
    return (notice, options) -> give(listener, place + ": " + notice, options);
  }
}
