package opal.scenario.live;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A request to end a live run, which any thread may make. */
public final class StopSignal {
  private final CountDownLatch latch = new CountDownLatch(1);

  /** Asks the run to end. The round in progress is given up. */
  public void raise() {
    latch.countDown();
  }

  /** Whether the run should end. */
  public boolean raised() {
    return latch.getCount() == 0;
  }

  /**
   * Waits for some nanoseconds or for the signal, and says whether it came. An interrupt raises it.
   */
  public boolean await(long nanoseconds) {
    try {
      return latch.await(nanoseconds, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      raise();
      return true;
    }
  }
}
