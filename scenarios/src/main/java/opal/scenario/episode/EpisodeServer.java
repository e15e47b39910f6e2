package opal.scenario.episode;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.io.PrintStream;
import java.nio.IntBuffer;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Scheduler;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Episode;
import opal.scenario.experiment.RunResult;
import opal.scenario.output.table.RunTables;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.PluginException;
import opal.scenario.plugin.ViewMessages;
import opal.sim.Time;
import opal.text.JsonObject;
import org.jspecify.annotations.Nullable;

/**
 * Plays one episode after another for the Python package. Each is an ordinary simulated run, whose
 * scheduler waits for the next step whenever it has no probe left.
 */
public final class EpisodeServer {
  private final ScenarioSource source;
  private final Extensions extensions;
  private final List<String> questions;
  private final Notices notices;
  private final Wire wire;

  /** A server whose observations include the answers to some of a scheduler's questions. */
  public EpisodeServer(
      ScenarioSource source,
      Extensions extensions,
      List<String> questions,
      Notices notices,
      InputStream in,
      PrintStream out) {
    this.source = source;
    this.extensions = extensions;
    this.questions = questions;
    this.notices = notices;
    wire = new Wire(in, out);
  }

  /** Serves until the input ends. Bad input or a plug-in's fault ends only its episode. */
  public void serve() {
    Wire.Request request = wire.read();
    while (!(request instanceof Wire.Quit)) {
      try {
        if (request instanceof Wire.Reset(long seed)) {
          play(seed);
        } else {
          wire.refuse("no episode is under way; call reset");
        }
        request = wire.read();
      } catch (Abandoned abandoned) {
        request = abandoned.next;
      } catch (InputException | PluginException e) {
        wire.refuse(String.valueOf(e.getMessage()));
        request = wire.read();
      }
    }
  }

  private void play(long seed) {
    Campaign campaign =
        Campaign.checked(source.with(List.of("seed=" + seed, "instances=1")), extensions, notices);
    if (campaign.firsts().size() > 1) {
      throw new InputException("an environment is one scenario, but this is a sweep of several");
    }
    Plugin.watch(
        extensions.plugins(),
        () -> {
          var episode = new Episode(campaign.firsts().getFirst());
          var player = new Player(episode);
          RunResult result = episode.play(player);
          player.observe(requireNonNull(player.view, "the run ended before its first probe"));
          JsonObject scores = RunTables.scores(campaign, result);
          wire.send(
              new JsonObject()
                  .put("objective", episode.objective())
                  .put("scores", scores.put("budget_ratio", result.budgetRatio()))
                  .lossless());
          return true;
        });
  }

  /** Unwinds a run that the other end has left. */
  private static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Wire.Request next;

    Abandoned(Wire.Request next) {
      super(null, null, false, false);
      this.next = next;
    }
  }

  /** The scheduler of one episode. */
  private final class Player implements Scheduler {
    private final Episode episode;
    private @Nullable AgentView view;
    private IntBuffer batch = IntBuffer.allocate(0);

    /** The length of the longest tally, to which the others are padded. */
    private int width;

    Player(Episode episode) {
      this.episode = episode;
    }

    @Override
    public int next(AgentView agent) {
      if (!batch.hasRemaining()) {
        String opening = view == null ? begin(agent) : "";
        observe(agent);
        wire.send(opening);
        Wire.Request request = wire.read();
        if (!(request instanceof Wire.Step step)) {
          throw new Abandoned(request);
        }
        batch = step.probes();
      }
      // Where instances differ in size, the actions are those of the largest.
      return Math.floorMod(batch.get(), agent.probes().size());
    }

    private String begin(AgentView agent) {
      view = agent;
      width = ViewMessages.tallyWidth(agent);
      return ViewMessages.network(agent)
          .put("tally_width", width)
          .put("objective", episode.objective())
          .lossless();
    }

    /**
     * Adds the reward and the observation to the reply, as the package's {@code _layout.py} has it.
     */
    void observe(AgentView agent) {
      wire.add(episode.reward(agent));
      wire.add(Time.seconds((double) agent.now()));
      wire.add(agent.spent() / agent.horizon());
      int probes = agent.probes().size();
      addEach(probes, probe -> (double) agent.sent(probe));
      addEach(probes, agent::resolved);
      addEach(probes, agent::received);
      for (int probe = 0; width > 0 && probe < probes; probe++) {
        double[] tally = agent.tally(probe);
        addEach(width, i -> i < tally.length ? tally[i] : 0);
      }
      for (String question : questions) {
        addAll(ViewMessages.answer(agent, question));
      }
    }

    private void addEach(int count, IntToDoubleFunction value) {
      for (int i = 0; i < count; i++) {
        wire.add(value.applyAsDouble(i));
      }
    }

    private void addAll(List<?> values) {
      for (Object value : values) {
        switch (value) {
          case List<?> inner -> addAll(inner);
          case Double number -> wire.add(number);
          default -> throw new InputException("only lists of numbers can be observed");
        }
      }
    }
  }
}
