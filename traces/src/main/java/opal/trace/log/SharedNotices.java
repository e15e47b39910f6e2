package opal.trace.log;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.net.input.Notices;
import opal.text.Advice;
import opal.text.Names;

/** Holds back the notices about several files, so that one which holds for many is given once. */
final class SharedNotices implements AutoCloseable {
  private record Notice(String text, List<String> options) {}

  private final Notices listener;
  private final Map<Notice, List<String>> files = new LinkedHashMap<>();

  SharedNotices(Notices listener) {
    this.listener = listener;
  }

  /** What a message calls some files. */
  static String name(List<String> files) {
    return Names.some(files, files.size() > 3 ? 1 : 3);
  }

  /** Takes one file's notices. Those that name a line of it are passed on at once. */
  Advice of(String file) {
    String prefix = file + ": ";
    return (text, options) -> {
      if (text.startsWith(prefix)) {
        var notice = new Notice(text.substring(prefix.length()), List.of(options));
        files.computeIfAbsent(notice, _ -> new ArrayList<>()).add(file);
      } else {
        Advice.give(listener, text, options);
      }
    };
  }

  @Override
  public void close() {
    files.forEach((notice, names) ->
        Advice.give(
            listener, name(names) + ": " + notice.text, notice.options.toArray(String[]::new)));
  }
}
