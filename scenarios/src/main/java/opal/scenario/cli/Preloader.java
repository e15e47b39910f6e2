package opal.scenario.cli;

import opal.scenario.output.files.RunLog;
import opal.text.JsonObject;
import opal.text.Numbers;
import org.apache.commons.math3.special.Gamma;

/**
 * Starts the libraries that are slow to start on a thread of its own, while the command's options
 * and inputs are read. It computes nothing that is used.
 */
final class Preloader extends Thread {
  /** The first hash code of any record makes the JVM set up its method handles. */
  private record Sample(int number, String text) {}

  Preloader() {
    super("preload");
    setDaemon(true);
  }

  @Override
  @SuppressWarnings({
    "ReturnValueIgnored",
    "CheckReturnValue"
  }) // Each call is made to load classes.
  public void run() {
    new Sample(0, "").hashCode();

    RunLog.preload();
    Numbers.brief(Gamma.regularizedGammaQ(2, 5));
    new JsonObject().put("number", 0.5).lossless();
  }
}
