package opal.scenario.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import opal.net.input.InputException;
import org.junit.jupiter.api.Test;

/** Whom a watchdog blames, and for what. */
class WatchdogTest {
  private final Watchdog patient = new Watchdog("patient", Duration.ofMinutes(1));
  private final Watchdog other = new Watchdog("other", Duration.ofMinutes(1));
  private final Watchdog hasty = new Watchdog("hasty", Duration.ofMillis(200));

  @Test
  void anAnswerIsPassedOn() {
    assertThat(patient.call(() -> 6 * 7)).isEqualTo(42);
  }

  @Test
  void aThreadIsKnownByItsInnermostCall() {
    assertThat(patient.call(() -> Watchdog.subjectOn(Thread.currentThread()))).contains("patient");
    assertThat(other.call(() -> patient.call(() -> Watchdog.subjectOn(Thread.currentThread()))))
        .contains("patient");
    assertThat(Watchdog.watch(() -> Watchdog.subjectOn(Thread.currentThread()))).isEmpty();
  }

  @Test
  void aFaultIsBlamedOnceOnThePluginThatThrew() {
    assertThatThrownBy(() -> other.call(() -> patient.call(() -> Integer.valueOf("x"))))
        .isInstanceOfSatisfying(PluginException.class, e -> assertThat(e.hung()).isFalse())
        .hasMessageStartingWith("patient threw java.lang.NumberFormatException");
  }

  @Test
  void aRefusalOfInputStaysOne() {
    assertThatThrownBy(() ->
            patient.call(() -> {
              throw new InputException("no good");
            }))
        .isInstanceOf(InputException.class)
        .hasMessage("patient: no good");
  }

  @Test
  void theProductsOwnFaultIsBlamedOnNoPlugin() {
    assertThatThrownBy(() -> Watchdog.watch(() -> patient.call(() -> 1) + Integer.parseInt("x")))
        .isInstanceOf(NumberFormatException.class);
  }

  @Test
  void aCallThatHangsIsGivenUpAndInterrupted() throws InterruptedException {
    var ended = new CountDownLatch(1);
    assertThatThrownBy(() ->
            patient.call(() ->
                hasty.call(() -> {
                  try {
                    return new CountDownLatch(1).await(1, TimeUnit.MINUTES);
                  } finally {
                    ended.countDown();
                  }
                })))
        .isInstanceOfSatisfying(PluginException.class, e -> assertThat(e.hung()).isTrue())
        .hasMessageStartingWith("hasty gave no answer within 200ms");
    assertThat(ended.await(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void timeBetweenCallsIsNotHeldAgainstThePlugin() {
    int sum =
        patient.call(() -> {
          int first = hasty.call(() -> 1);
          Thread.sleep(450);
          return first + hasty.call(() -> 2);
        });
    assertThat(sum).isEqualTo(3);
  }
}
