package opal.scenario.script;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.analysis.Findings;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.StopSignal;
import opal.scenario.live.serve.Outcome;
import opal.scenario.live.serve.ServedSource;
import opal.scenario.output.LiveJob;
import opal.scenario.output.Terminal;
import opal.scenario.output.files.ResultFolder;
import opal.scenario.output.text.LiveText;
import opal.scenario.output.text.Warnings;

/**
 * opal's agent, for a program that plays the network and keeps the time. {@link #serve} lends one.
 * Times are in nanoseconds. A call that is refused changes nothing.
 *
 * <pre>{@code
 * Optional<Findings> findings = Agent.serve(Script.load("network.yaml"), Path.of("out"), agent -> {
 *   long now = 0;
 *   for (var batch = agent.next(now, 10); !batch.isEmpty(); batch = agent.next(now, 10)) {
 *     for (Agent.Send send : batch) {
 *       now += 1_000_000;
 *       agent.report(send.seq(), now, List.of(OptionalLong.of(now + 2000))); // empty if lost
 *     }
 *   }
 * });
 * }</pre>
 */
public final class Agent {
  /**
   * A packet to send.
   *
   * @param seq its number, from 0
   * @param probe its probe's index in {@link #probes}
   */
  public record Send(long seq, int probe) {}

  private final ServedSource source;

  private Agent(ServedSource source) {
    this.source = source;
  }

  /**
   * Lends an agent to a program that plays the network. It prints nothing and writes no file.
   *
   * @param script the scenario, which needs no link values
   * @param network asks for probes and reports on them, on another thread if there are plug-ins
   * @param notices takes what {@code opal serve} would warn of
   * @return what the outcomes show, unless there are none
   * @throws InputException if the scenario cannot be served
   */
  public static Optional<Findings> serve(Script script, Consumer<Agent> network, Notices notices) {
    LiveSetup setup = ServedSource.read(script.source(), script.extensions(), notices);
    LiveResult result;
    try {
      result =
          ServedSource.run(
              setup, Optional.empty(), new StopSignal(), LiveListener.NONE, notices, lend(network));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (result.failure().isPresent()) {
      throw result.failure().get();
    }
    LiveText.unmet(setup, result, "").forEach(notices::add);
    result.findings().map(Warnings::of).orElse(List.of()).forEach(notices::add);
    return result.findings();
  }

  /**
   * Does the same into a folder, as {@code opal serve} does. The results so far are written even if
   * the program throws.
   *
   * @param script the scenario
   * @param folder one that holds no earlier results; it is made if need be
   * @param network asks for probes and reports on them
   * @return what the outcomes show, unless there are none
   * @throws InputException if the scenario cannot be served, or the folder cannot be used
   * @throws UncheckedIOException if the results cannot be written
   */
  public static Optional<Findings> serve(Script script, Path folder, Consumer<Agent> network) {
    Terminal terminal = Terminal.standard();
    LiveSetup setup = ServedSource.read(script.source(), script.extensions(), terminal);
    String command = "script " + Keys.caller().place();
    try {
      return new LiveJob(terminal, command, Optional.of(folder), ResultFolder.Earlier.REFUSE)
          .serve(setup, new StopSignal(), lend(network));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Consumer<ServedSource> lend(Consumer<Agent> network) {
    return source -> network.accept(new Agent(source));
  }

  /** {@return the probes that the agent chooses from} */
  public List<Probe> probes() {
    return source.setup().probes().all();
  }

  /**
   * Chooses what to send. The run begins at the time of the first call.
   *
   * @param now the time, from 0 and never before that of an earlier call
   * @param count the most packets that are wanted
   * @return the packets, or none while the stop rule is met
   * @throws IllegalArgumentException if the time or the count is out of range
   */
  public List<Send> next(long now, int count) {
    long first = source.issued();
    int[] probes = source.next(now, count);
    return IntStream.range(0, probes.length).mapToObj(i -> new Send(first + i, probes[i])).toList();
  }

  /**
   * Tells the agent what became of a packet. Packets may be reported in any order.
   *
   * @param seq the packet's number
   * @param sent when it was sent
   * @param received for each of its probe's routes, when it arrived, or empty if it was lost
   * @throws IllegalArgumentException if the packet is not awaited, the list has another length, or
   *     a time is out of range or, by one clock, before the sending
   */
  public void report(long seq, long sent, List<OptionalLong> received) {
    source.accept(List.of(new Outcome(seq, sent, received)));
  }
}
