package opal.scenario.output.files;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.topology.Link;
import opal.scenario.experiment.AtomicFile;
import opal.scenario.live.FaultEvent;
import opal.scenario.live.LiveState;
import opal.scenario.live.fping.LiveScenario;

/**
 * Keeps what a live run has announced and not taken back, so that a resumed run neither repeats nor
 * forgets it. It holds Java properties: {@code fault/LINK} gives the number of the link's alarm and
 * the loss that it was raised at, and {@code limited/NODE} marks a target that limits its replies.
 */
public final class AlarmsFile {
  private static final String FAULT = "fault/";
  private static final String LIMITED = "limited/";
  private static final Pattern ALARM = Pattern.compile("(\\d+) (\\d\\.\\d+(?:E-\\d+)?)");

  private final LiveScenario scenario;
  private final Path file;
  private Properties saved = new Properties();

  /** Reads the folder's file, if it has one. */
  public AlarmsFile(LiveScenario scenario, Path folder) throws IOException {
    this.scenario = scenario;
    file = folder.resolve(ResultNames.ALARMS);
    if (Files.exists(file)) {
      try (Reader text = Files.newBufferedReader(file)) {
        saved.load(text);
      } catch (IllegalArgumentException e) {
        throw damaged();
      }
    }
  }

  /** The faults that have appeared and not cleared. */
  public List<FaultEvent> open() {
    Map<String, List<Integer>> links = new LinkedHashMap<>();
    for (int link = 0; link < scenario.topology().links().size(); link++) {
      String alarm = saved.getProperty(key(link));
      if (alarm != null) {
        links.computeIfAbsent(alarm, first -> new ArrayList<>()).add(link);
      }
    }
    return links.entrySet().stream()
        .map(alarm ->
            new FaultEvent(FaultEvent.Kind.APPEARED, alarm.getValue(), loss(alarm.getKey())))
        .toList();
  }

  /** The targets that seem to limit their replies. */
  public List<String> limited() {
    return scenario.targets().stream()
        .filter(target -> saved.containsKey(LIMITED + target))
        .toList();
  }

  /** Replaces the file atomically, if the alarms have changed. */
  public void save(LiveState state) throws IOException {
    var alarms = new Properties();
    for (int number = 0; number < state.open().size(); number++) {
      FaultEvent fault = state.open().get(number);
      for (int link : fault.links()) {
        alarms.setProperty(key(link), number + " " + fault.loss());
      }
    }
    state.limited().forEach(target -> alarms.setProperty(LIMITED + target, "true"));
    if (!alarms.entrySet().equals(saved.entrySet())) {
      var text = new StringWriter();
      alarms.store(text, "The open alarms of opal probe");
      AtomicFile.write(file, text.toString());
      saved = alarms;
    }
  }

  /** The same whichever end the scenario names first. */
  private String key(int index) {
    Link link = scenario.topology().links().get(index);
    return Stream.of(link.source(), link.target())
        .sorted()
        .collect(Collectors.joining(">", FAULT, ""));
  }

  private double loss(String alarm) {
    Matcher parts = ALARM.matcher(alarm);
    if (!parts.matches()) {
      throw damaged();
    }
    return Double.parseDouble(parts.group(2));
  }

  private InputException damaged() {
    return new InputException(
        file.toString(), "it is damaged; remove it, and open faults will be announced again");
  }
}
