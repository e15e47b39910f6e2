package opal.scenario.config.yaml;

import java.io.StringWriter;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.StreamDataWriter;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.emitter.Emitter;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;
import org.snakeyaml.engine.v2.serializer.Serializer;

/** Writes settings as YAML that {@link YamlReader} reads back. */
public final class YamlWriter {
  private static final class Output extends StringWriter implements StreamDataWriter {}

  private YamlWriter() {}

  /** The text of a file: blocks for two levels, and one line for whatever lies deeper. */
  public static String write(Setting setting) {
    return write(setting, 2);
  }

  private static String write(Setting setting, int blockLevels) {
    DumpSettings settings =
        DumpSettings.builder()
            .setSchema(new FailsafeSchema())
            .setSplitLines(false)
            .setIndicatorIndent(2)
            .setIndentWithIndicator(true)
            .build();
    var text = new Output();
    var serializer = new Serializer(settings, new Emitter(settings, text));
    serializer.emitStreamStart();
    serializer.serializeDocument(node(setting, blockLevels));
    serializer.emitStreamEnd();
    return text.toString();
  }

  /** The setting on one line. */
  public static String line(Setting setting) {
    return setting instanceof Setting.Text text ? text.text() : write(setting, 0).strip();
  }

  private static Node node(Setting setting, int blockLevels) {
    FlowStyle style = blockLevels > 0 ? FlowStyle.BLOCK : FlowStyle.FLOW;
    if (setting instanceof Setting.Items list) {
      return new SequenceNode(
          Tag.SEQ,
          list.items().stream().map(item -> node(item, blockLevels > 0 ? 1 : 0)).toList(),
          list.items().stream().allMatch(Setting.Text.class::isInstance) ? FlowStyle.FLOW : style);
    }
    if (setting instanceof Setting.Keys keys) {
      return new MappingNode(
          Tag.MAP,
          keys.entries().entrySet().stream()
              .map(entry ->
                  new NodeTuple(scalar(entry.getKey()), node(entry.getValue(), blockLevels - 1)))
              .toList(),
          style);
    }
    return scalar(((Setting.Text) setting).text());
  }

  private static Node scalar(String text) {
    return new ScalarNode(
        Tag.STR,
        text,
        YamlReader.isNull(text) || text.equals(YamlReader.MERGE)
            ? ScalarStyle.DOUBLE_QUOTED
            : ScalarStyle.PLAIN);
  }
}
