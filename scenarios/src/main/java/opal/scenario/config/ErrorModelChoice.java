package opal.scenario.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.packet.ErrorModelType;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.YamlWriter;
import opal.text.Names;

/**
 * The value of a key {@code error_model}.
 *
 * @param written the name with every option, by which two choices can be compared
 * @param factory the maker of the models, or none for the standard model of loss and bursts
 */
public record ErrorModelChoice(
    String name, String written, Optional<ErrorModelType.Factory> factory) {
  private static final String KEY = "error_model";
  private static final String STANDARD = "standard";

  /** Reads the key, if a section has it. */
  static Optional<ErrorModelChoice> read(Section section, Map<String, ErrorModelType> types) {
    return section
        .setting(KEY, "", "a plug-in's error model, as name or name: {option: value}, or standard")
        .map(setting -> read(section, Choice.read(section, KEY, setting), types));
  }

  private static ErrorModelChoice read(
      Section section, Choice choice, Map<String, ErrorModelType> types) {
    if (!choice.name().equals(STANDARD) && !types.containsKey(choice.name())) {
      List<String> known = Stream.concat(Stream.of(STANDARD), types.keySet().stream()).toList();
      throw section
          .error(
              KEY,
              Names.unknown("error model", choice.name(), known) + "; your own needs its plug-in")
          .see("plugin");
    }
    Optional<ErrorModelType.Factory> factory =
        Optional.ofNullable(types.get(choice.name())).map(type -> type.configure(choice.options()));
    section.record(KEY, choice::resolved);
    return new ErrorModelChoice(choice.name(), YamlWriter.line(choice.resolved()), factory);
  }

  /**
   * The true loss of a link under this model, or an {@link InputException} if the model gives none.
   */
  double meanLoss(Link link) {
    double loss = factory.map(made -> made.meanLoss(link)).orElse(link.get(Attribute.LOSS));
    if (!(loss >= 0 && loss <= 1)) {
      throw new InputException(
          "the error model "
              + name
              + " gives link "
              + link
              + " a mean loss of "
              + loss
              + ", which is not from 0 to 1");
    }
    return loss;
  }
}
