package opal.scenario.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import opal.scenario.experiment.LocalExecutor;
import opal.scenario.output.Terminal;

/**
 * Runs a small job of each common kind, so that the launcher can list the classes that commands
 * load and put them in its class archive.
 */
public final class WarmUp {
  private static final String SCENARIO =
      """
      network:
        generate: {star: {links: 5}}
        loss: {uniform: [0, 0.2]}
      probes: {monitors: leaves, select: basis}
      agent: {budget: 4000}
      schedulers: [opal]
      replications: 1
      trace: first
      """;

  private WarmUp() {}

  /** Takes a folder to work in, and exits with the first status that is not 0. */
  public static void main(String[] args) throws IOException {
    Main.prepareProcess(Terminal.standard());
    System.exit(run(Terminal.standard(), Path.of(args[0])));
  }

  static int run(Terminal terminal, Path folder) throws IOException {
    String star = Files.writeString(folder.resolve("star.yaml"), SCENARIO).toString();
    String counts =
        Files.writeString(
                folder.resolve("counts.csv"),
                "route,sent,received\na>r>b,900,899\na>r>c,900,800\nb>r>c,900,805\n")
            .toString();
    List<List<String>> jobs =
        List.of(
            List.of("run", star),
            List.of("replay", folder.resolve("0/traces/opal-0-0.csv.gz").toString()),
            List.of("replay", counts),
            List.of("plan", star),
            List.of("run", "mesh", "--set", "replications=2", "--set", "agent.budget=2000"),
            List.of(
                "run", "multicast-tree", "--set", "replications=1", "--set", "agent.budget=500"));
    for (int i = 0; i < jobs.size(); i++) {
      List<String> command = new ArrayList<>(jobs.get(i));
      command.addAll(List.of("--out", folder.resolve(String.valueOf(i)).toString()));
      int status = Main.execute(terminal, LocalExecutor::new, command.toArray(String[]::new));
      if (status != 0) {
        return status;
      }
    }
    return 0;
  }
}
