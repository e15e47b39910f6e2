package opal.scenario.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The changes that a script makes to its keys, in order, so that the last one prevails however it
 * names the key. Each remembers the line of the script that made it, for messages.
 */
final class Keys {
  private final List<UnaryOperator<Setting>> changes = new ArrayList<>();

  /** Sets the key at a dotted path to anything that {@link Setting#of} takes. */
  void put(String key, Object value) {
    Setting setting = Setting.of(value, caller());
    changes.add(root -> Overrides.set(root, key, setting));
  }

  /** Adds an item to the script's own list, which replaces a file's. */
  void add(String key, Object item) {
    Setting setting = Setting.of(item, caller());
    changes.add(root -> {
      List<Setting> items =
          new ArrayList<>(own(root, key) instanceof Setting.Items list ? list.items() : List.of());
      items.add(setting);
      return Overrides.set(root, key, new Setting.Items(items, setting.origin()));
    });
  }

  /**
   * Sets one entry of the script's own mapping, which replaces a file's. Its name may hold dots.
   */
  void putEntry(String key, String name, Object value) {
    Setting setting = Setting.of(value, caller());
    changes.add(root -> {
      Setting.Keys entries =
          own(root, key) instanceof Setting.Keys keys ? keys : Setting.Keys.none(setting.origin());
      return Overrides.set(root, key, entries.with(name, setting));
    });
  }

  /** A key's value, if the script has set it. */
  private static @Nullable Setting own(Setting root, String key) {
    return Overrides.get(root, key).filter(value -> value.origin().override()).orElse(null);
  }

  /** Notes code that the caller adds, so that the saved scenario says that it lacks it. */
  void addCode(String what) {
    add("omitted_code", what + " at " + caller().place());
  }

  /** The base with these changes made. */
  Setting over(Setting base) {
    Setting result = base;
    for (UnaryOperator<Setting> change : changes) {
      result = change.apply(result);
    }
    return result;
  }

  static Origin caller() {
    return Origin.of(
        StackWalker.getInstance()
            .walk(frames ->
                frames
                    .filter(frame ->
                        !frame.getClassName().startsWith(Keys.class.getPackageName())
                            && !frame.getClassName().startsWith("java."))
                    .findFirst())
            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("script"),
        true);
  }
}
