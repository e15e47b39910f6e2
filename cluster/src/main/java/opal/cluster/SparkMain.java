package opal.cluster;

import opal.scenario.cli.Main;
import opal.scenario.output.Terminal;
import opal.scenario.plugin.ExitGuard;

/**
 * The {@code opal} command for {@code spark-submit}, with Spark's executors in place of local
 * threads.
 *
 * <p>Spark judges a driver by its exit status, and waits for any thread that a plug-in left
 * running, so the command ends with {@code System.exit}. The exception is success in YARN's cluster
 * mode. There the driver is a thread of the application master, which takes any exit as a failure
 * and runs the application again. It reports success only if {@code main} returns.
 */
public final class SparkMain {
  private SparkMain() {}

  /** Takes the arguments of {@code opal}. */
  public static void main(String[] args) {
    Terminal terminal = Terminal.standard();
    ExitGuard.install(terminal::error);
    int status = Main.execute(terminal, threads -> new SparkExecutor(), args);
    if (status != 0 || !inYarnApplicationMaster()) {
      System.exit(status);
    }
  }

  /** The application master sets both properties before it calls {@code main}. */
  private static boolean inYarnApplicationMaster() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }
}
