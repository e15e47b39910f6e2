package opal.scenario.script;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import opal.agent.analysis.Findings;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Route;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveState;
import opal.scenario.live.StopSignal;
import opal.scenario.live.fping.AddressBook;
import opal.scenario.live.fping.CommandPrefix;
import opal.scenario.live.fping.FpingSource;
import opal.scenario.live.fping.LiveScenario;
import opal.scenario.live.fping.Preflight;
import opal.scenario.live.fping.PreflightResult;
import opal.scenario.live.fping.SendLimits;
import opal.scenario.output.text.LiveText;
import opal.text.Names;

/**
 * Runs a script's agent on a real network, as {@code opal probe} does. It prints nothing, and
 * writes only the trace.
 *
 * <pre>{@code
 * Findings findings =
 *     new Prober(Script.load("office.yaml"), Path.of("nodes.csv"))
 *         .via("ssh {node}")
 *         .probe(Path.of("live.csv.gz"), System.err::println);
 * }</pre>
 *
 * <p>Each setter changes this prober and returns it. One prober serves one run.
 */
public final class Prober {
  private final Script script;
  private final Path nodes;
  private final StopSignal stop = new StopSignal();
  private CommandPrefix via = CommandPrefix.HERE;
  private SendLimits limits = SendLimits.USUAL;
  private BiConsumer<Assessment, Optional<Faults>> reader = (estimates, faults) -> {};

  /**
   * Prepares to probe from this host.
   *
   * @param script the scenario
   * @param nodes the table {@code node,address}; no packet goes to any other address
   */
  public Prober(Script script, Path nodes) {
    this.script = requireNonNull(script, "script");
    this.nodes = requireNonNull(nodes, "nodes");
  }

  /**
   * Sets how the senders are reached.
   *
   * @param prefix a command prefix, with {@code {node}} or {@code {address}} for the sender
   * @return this prober
   * @throws InputException if it is empty, or has an open quote or an unknown placeholder
   */
  public Prober via(String prefix) {
    via = CommandPrefix.parse(prefix);
    return this;
  }

  /**
   * Changes the ceiling on the rate, which is 1,000 packets a second.
   *
   * @param packetsPerSecond the most from all senders together
   * @return this prober
   */
  public Prober maxRate(long packetsPerSecond) {
    limits = new SendLimits(packetsPerSecond, limits.round());
    return this;
  }

  /**
   * Has the run's state passed on as it changes.
   *
   * @param state takes the links' estimates and, under the loss model, the faults
   * @return this prober
   */
  public Prober onUpdate(BiConsumer<Assessment, Optional<Faults>> state) {
    reader = requireNonNull(state, "state");
    return this;
  }

  /** Ends the run, which then returns its findings so far. Any thread may call it. */
  public void stop() {
    stop.raise();
  }

  /**
   * Checks the hosts, and probes until a limit or {@link #stop}.
   *
   * @param trace the gzipped trace to write; if it exists, the run goes on from it
   * @param notices takes what was set aside, what the checks found, and each failure of a sender
   * @return what a replay of the trace would find
   * @throws InputException if real hosts cannot run the scenario, or a sender or target fails its
   *     check
   * @throws IllegalStateException if no round was finished
   * @throws IOException if the trace cannot be written
   */
  public Findings probe(Path trace, Notices notices) throws IOException {
    Set<String> told = new HashSet<>();
    var scenario =
        new LiveScenario(
            script.source(),
            script.extensions(),
            AddressBook.read(nodes, notices),
            via,
            limits,
            notice -> Optional.of(notice).filter(told::add).ifPresent(notices::add));
    var preflight = new Preflight(scenario, stop);
    PreflightResult checks = preflight.run(false);
    if (!checks.passed() && !stop.raised()) {
      throw new InputException(Names.some(LiveText.failures(checks), 10));
    }
    LiveText.warnings(checks).forEach(notices::add);
    LiveResult result =
        FpingSource.run(
            preflight, checks, List.of(), List.of(), trace, new Listener(notices), notices);
    if (result.failure().isPresent()) {
      throw result.failure().get();
    }
    LiveText.warnings(scenario, result).forEach(notices::add);
    return result.findings().orElseThrow(() -> new IllegalStateException("no round was finished"));
  }

  private final class Listener implements LiveListener {
    private final Notices notices;

    Listener(Notices notices) {
      this.notices = notices;
    }

    @Override
    public void senderFailed(String sender, String cause) {
      notices.add(LiveText.failed(sender, cause));
    }

    @Override
    public void cannotSend(Route route) {
      notices.add(LiveText.cannotSend(route.target(), List.of(route.source())));
    }

    @Override
    public void targetLimits(String target) {
      notices.add(LiveText.limited(target));
    }

    @Override
    public void update(LiveState state) {
      reader.accept(state.assessment(), state.faults());
    }
  }
}
