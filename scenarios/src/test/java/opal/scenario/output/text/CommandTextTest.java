package opal.scenario.output.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignListener;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.LocalExecutor;
import opal.scenario.experiment.MemoryStore;
import opal.scenario.experiment.PlanResult;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.Shard;
import opal.scenario.output.table.RunTables;
import opal.trace.log.RecordFile;
import opal.trace.log.RecordFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What each command prints, on a star of three whose answers can be worked out by hand. */
class CommandTextTest {
  private static final String STAR = "network: {generate: {star: {links: 3}}, loss: 10%}\n";

  @TempDir Path folder;

  private ScenarioSource scenario(String text) throws IOException {
    return ScenarioSource.load(
        Files.writeString(folder.resolve("star.yaml"), text).toString(), notice -> {});
  }

  private Campaign campaign(String text) throws IOException {
    return Campaign.checked(scenario(text), new Extensions(List.of(), List.of()), notice -> {});
  }

  @Test
  void aPlanForEqualLinksSharesEquallyAndSavesNothing() throws IOException {
    PlanResult plan =
        PlanResult.of(scenario(STAR), new Extensions(List.of(), List.of()), notice -> {});
    List<String> lines = PlanText.lines(plan);
    assertThat(lines.get(0)).isEqualTo("star: 4 nodes, 3 links, 3 distinct probes");
    assertThat(lines.get(3)).endsWith("so for the worst link the plan saves nothing.");
    assertThat(lines.get(5)).matches(" +probe +share +count +route");
    assertThat(lines.subList(6, 9))
        .allMatch(line -> line.matches(" +p\\d +33.33% +[\\d,]+ +n\\d>n0>n\\d"));
    assertThat(Warnings.of(plan)).isEmpty();
  }

  @Test
  void aDryRunCountsEachPointsRuns() throws IOException {
    Campaign sweep =
        campaign(
            STAR
                + "schedulers: [uniform, greedy]\n"
                + "replications: 3\n"
                + "sweep: {agent.budget: [100, 2000]}");
    String rest = "  uniform, greedy  4 nodes, 3 links, 3 distinct probes; 3 replications";
    assertThat(RunText.dryRun(sweep, Shard.WHOLE))
        .containsExactly(
            "star: 12 runs to do",
            "",
            "  point               runs   budget  schedulers       network",
            "  agent.budget=100       6      100" + rest,
            "  agent.budget=2000      6    2,000" + rest);
  }

  @Test
  void oneReplicationNamesNoWinner() throws IOException {
    Campaign campaign =
        campaign(
            STAR
                + "schedulers: [uniform, greedy]\n"
                + "replications: 1\n"
                + "trace: none\n"
                + "agent: {budget: 300}");
    var store = new MemoryStore();
    new LocalExecutor(1).simulate(campaign, campaign.numbers(), store, CampaignListener.NONE);
    List<String> lines =
        RunText.lines(new CampaignSummary(campaign, store, new RunTables(campaign, part -> {})));
    assertThat(lines.get(2))
        .matches(" +scheduler +probes +time +mse +regret +criterion/optimum +mse vs uniform");
    // Round robin is the optimum of equal links.
    assertThat(lines.get(3)).matches(" +uniform +300 +0.3\\d+ s +\\S+ +0 +1.000");
    assertThat(lines)
        .endsWith("", "One replication cannot tell the schedulers apart; raise replications.");
  }

  @Test
  void aReplayBlamesTheLinkThatItsLossyRoutesShare() throws IOException {
    String counts = "route,sent,received\na>r>b,1000,1000\na>r>c,1000,800\nb>r>c,1000,800\n";
    Path file = Files.writeString(folder.resolve("counts.csv"), counts);
    Findings findings = new Analyser().analyse(RecordFiles.of(List.of(RecordFile.of(file))));
    var result = new ReplayResult(findings, Optional.empty(), findings.nextProbes(), Map.of());
    assertThat(ReplayText.heading(findings))
        .isEqualTo("3,000 probes replayed: 4 nodes, 3 links, 3 distinct probes");
    assertThat(Headline.of(result))
        .startsWith(
            "Losing more than 0.1%: r - c. The worst link is r - c, with a loss of 20.00% (");
    assertThat(String.join("\n", ReplayText.lines(result, "heading")))
        .startsWith("heading\n\n" + Headline.of(result) + "\n\n  fault ")
        .contains("\n\nWhat the probes cannot tell:\n  Each link is assumed to be alike both ways")
        .doesNotContain("\n\n\n");
  }
}
