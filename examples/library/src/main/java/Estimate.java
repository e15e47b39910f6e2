import java.nio.file.Path;
import java.util.Locale;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.model.LinkEstimate;
import opal.trace.Records;
import opal.trace.log.RecordFile;

/** Estimates a link's loss from the counts of three routes: in memory, and then in a file. */
public class Estimate {
  public static void main(String[] args) {
    var records =
        new Records().count("a>r>b", 1000, 720).count("a>r>c", 1000, 630).count("b>r>c", 1000, 560);
    Findings findings = new Analyser().analyse(records);
    print("r-c", findings.link("r", "c"));

    Findings fromFile = new Analyser().analyse(RecordFile.of(Path.of("counts.csv")));
    print("r-a", fromFile.link("r", "a"));
  }

  private static void print(String name, LinkEstimate link) {
    System.out.printf(
        Locale.ROOT, "%s loss %.3f (%.3f to %.3f)%n", name, link.value(), link.low(), link.high());
  }
}
