package opal.agent.analysis;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.text.Advice;
import opal.text.Names;
import opal.trace.RecordSource;

/** Streams records into the evidence that {@link Findings} fits. */
final class Reading {
  private static final int MOST_NOTICES = 1000;

  private Reading() {}

  /** Reads the records, and fits them. */
  static Findings analyse(
      List<? extends RecordSource> sources, AnalysisOptions options, Notices listener) {
    Set<String> notices = new LinkedHashSet<>();
    Advice told =
        (notice, related) -> {
          if (notices.size() < MOST_NOTICES && notices.add(notice)) {
            Advice.give(listener, notice, related);
          }
        };
    return read(RecordSource.distinct(sources, told), options, told, notices, List.of());
  }

  /** Reads the records once more if some kinds of packets turn out to fare differently. */
  private static Findings read(
      List<? extends RecordSource> sources,
      AnalysisOptions options,
      Advice told,
      Set<String> notices,
      List<KindDifference> keptApart) {
    var records = new EvidenceAccumulator(options);
    var both = new WithLatency(records, options);
    var logs = new LogFindings(both, options.timing(), keptApart);
    sources.forEach(source -> source.readInto(logs, told));
    if (options.roundTrips() && !both.anyCountsTable()) {
      Advice.give(
          told,
          "no file is a counts table, so no route is made a round trip; other records say"
              + " themselves how their packets went",
          "round-trip");
    }
    List<KindDifference> found = keptApart.isEmpty() ? logs.differences(sources, told) : List.of();
    if (!found.isEmpty()) {
      return read(sources, options, told, notices, found);
    }
    try {
      records.close(told);
      if (options.network().isEmpty()) {
        Names.lookAlikes(records.topology().nodes()).ifPresent(told::add);
      }
      return new Findings(records, both.close(), notices, logs);
    } catch (InputException e) {
      throw e.at(Names.some(sources.stream().map(RecordSource::name).toList(), 3));
    }
  }
}
