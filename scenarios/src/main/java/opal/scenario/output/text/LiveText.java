package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import opal.agent.analysis.Findings;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.live.FaultEvent;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.LiveState;
import opal.scenario.live.fping.LiveScenario;
import opal.scenario.live.fping.Preflight;
import opal.scenario.live.fping.PreflightResult;
import opal.scenario.live.fping.SendLimits;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.sim.Time;
import opal.text.Names;
import opal.text.Numbers;

/** Words what {@code opal probe} is about to do, what it meets on the way, and how it ended. */
public final class LiveText {
  private static final int LISTED = 5;

  private LiveText() {}

  /** Who probes whom, and how fast. */
  public static String work(LiveScenario scenario) {
    return Names.count(scenario.probes().size(), "round trip")
        + " from "
        + Names.count(scenario.senders().size(), "sender")
        + " to "
        + Names.count(scenario.targets().size(), "target")
        + ", chosen by "
        + scenario.scheduler().label()
        + ", at up to "
        + Numbers.brief(SendLimits.rate(scenario.agent()))
        + " packets a second in all";
  }

  /** What {@code --dry-run} prints. */
  public static List<String> dryRun(LiveScenario scenario) {
    Preflight.Commands commands = Preflight.commands(scenario);
    String limits =
        "The ceiling is "
            + Numbers.whole((double) scenario.limits().ceiling())
            + " packets a second. A round has up to "
            + Names.count(scenario.limits().probesPerRound(scenario.agent()), "probe")
            + ". Nothing was sent.";
    return new Paragraphs()
        .add(List.of(work(scenario) + ".", limits))
        .add("Each sender is checked:")
        .items(shellLines(commands.checks()))
        .add("Each route is traced:")
        .items(shellLines(commands.traces()))
        .add(
            "Each round is like this, with an address once for each packet that the scheduler"
                + " chooses:")
        .items(shellLines(commands.round()))
        .lines();
  }

  private static List<String> shellLines(List<List<String>> commands) {
    return commands.stream()
        .map(words -> words.stream().map(LiveText::quoted).collect(Collectors.joining(" ")))
        .toList();
  }

  private static String quoted(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** Each check that failed. */
  public static List<String> failures(PreflightResult checks) {
    List<String> failures = new ArrayList<>();
    checks
        .broken()
        .forEach((sender, cause) ->
            failures.add("fping does not work on " + sender + " (" + cause + ")"));
    sendersByTarget(checks.unsendable())
        .forEach((target, senders) -> failures.add(cannotSend(target, senders)));
    sendersByTarget(checks.silent())
        .forEach((target, senders) ->
            failures.add(target + " does not answer " + Names.some(senders, LISTED)));
    return failures;
  }

  private static Map<String, List<String>> sendersByTarget(List<Route> routes) {
    return routes.stream()
        .collect(
            Collectors.groupingBy(
                Route::target,
                LinkedHashMap::new,
                Collectors.mapping(Route::source, Collectors.toList())));
  }

  /** The warning about a target whose packets do not leave some senders. */
  public static String cannotSend(String target, List<String> senders) {
    return "nothing can be sent to "
        + target
        + " from "
        + Names.some(senders, LISTED)
        + " (no route to its address, or a firewall on the sender), so those pings do not count";
  }

  /** What the checks found that may make the estimates wrong. */
  public static List<String> warnings(PreflightResult checks) {
    List<String> warnings = new ArrayList<>(failures(checks));
    PreflightResult.Routes routes = checks.routes();
    routes
        .different()
        .forEach((route, hops) ->
            warnings.add(
                "the route from "
                    + route.source()
                    + " to "
                    + route.target()
                    + " is not the scenario's "
                    + route
                    + ": traceroute shows "
                    + route.source()
                    + ">"
                    + String.join(">", hops)
                    + ", so the wrong link may be blamed; correct the network, or list the real"
                    + " route in probes.file"));
    if (routes.unchecked() > 0) {
      warnings.add(
          "the scenario is taken on trust for "
              + Names.count(routes.unchecked(), "route")
              + (routes.unable().isEmpty()
                  ? " that traceroute did not get to"
                  : ", as traceroute does not run on " + Names.some(routes.unable(), LISTED)));
    }
    if (checks.timeout() < Preflight.TIMEOUT_FACTOR * checks.slowest()) {
      warnings.add(
          "a reply took "
              + Time.format(checks.slowest())
              + ", and one that takes "
              + Time.format(checks.timeout())
              + " counts as lost; raise agent.timeout, or set it to auto");
    }
    return warnings;
  }

  /** What the checks found to be in order. */
  public static String checked(PreflightResult checks) {
    PreflightResult.Routes routes = checks.routes();
    return "traceroute confirms "
        + Names.count(routes.confirmed(), "route")
        + (routes.possible() == 0
            ? ""
            : ", and fits " + routes.possible() + " more with silent or unlisted hops")
        + "; the timeout is "
        + Time.format(checks.timeout());
  }

  /** The warning about a sender that has failed. */
  public static String failed(String sender, String cause) {
    return "sender "
        + sender
        + " failed ("
        + cause
        + "); probes from and to it are discarded until it works again";
  }

  /** The warning about a target that limits its replies. */
  public static String limited(String target) {
    return target
        + " seems to limit its replies to ping, so the links next to it look worse than they are;"
        + " raise agent.interval, or probe another address";
  }

  /** One line on how the run stands. */
  public static String status(LiveSetup scenario, LiveState state) {
    DoubleSummaryStatistics widths = state.assessment().widths();
    List<String> down =
        state.senders().stream()
            .filter(sender -> !sender.up())
            .map(LiveState.Sender::name)
            .toList();
    return Numbers.duration(Time.seconds((double) state.elapsed()))
        + ", "
        + Names.count(state.sent(), "probe")
        + (widths.getCount() == 0 ? "" : ", ±" + scenario.agent().model().format(widths.getMax()))
        + (down.isEmpty() ? "" : "; down: " + Names.some(down, 3))
        + state
            .faults()
            .map(faults -> "; " + suspects(scenario.topology(), faults, state.assessment()))
            .orElse("");
  }

  private static String suspects(Topology topology, Faults faults, Assessment estimates) {
    IntFunction<String> loss =
        link -> " " + Numbers.percent(faults.links().get(link).lossIfFaulty());
    List<String> names =
        faults.widespread()
            ? LinkResults.worstFirst(estimates.links()).stream()
                .filter(faults.named()::contains)
                .map(link -> LinkNames.of(topology, link) + loss.apply(link))
                .toList()
            : faults.suspects().stream()
                .map(each -> LinkNames.of(topology, each) + loss.apply(each.links().get(0)))
                .toList();
    return names.isEmpty() ? "no suspect" : "suspects: " + Names.some(names, 3);
  }

  /** The line for a fault that appears, is narrowed down, or clears. */
  public static String fault(LiveSetup scenario, FaultEvent event) {
    String links = LinkNames.of(scenario.topology(), event.links());
    String loses = " loses about " + Numbers.percent(event.loss());
    return switch (event.kind()) {
      case APPEARED ->
          "fault appeared: " + (event.links().size() > 1 ? "one of " : "") + links + loses;
      case NARROWED -> "fault narrowed down: " + links + loses;
      case CLEARED -> "fault cleared: " + links;
    };
  }

  /** What was probed. The times of changes count pauses, so the time with them is given too. */
  public static String heading(LiveScenario scenario, LiveState state) {
    long span = state.lastProbe() - state.firstProbe();
    return Names.count(state.sent(), "probe")
        + " in "
        + Numbers.duration(Time.seconds((double) state.elapsed()))
        + (span > state.elapsed() + Time.SECOND
            ? " (" + Numbers.duration(Time.seconds((double) span)) + " with pauses)"
            : "")
        + " from "
        + Names.count(scenario.senders().size(), "sender")
        + ": "
        + LinkText.size(scenario.topology(), scenario.probes());
  }

  /** What another program's network was probed with. */
  public static String heading(LiveSetup setup, Findings findings) {
    return Names.count(findings.sent(), "probe")
        + " chosen by "
        + setup.scheduler().label()
        + ": "
        + LinkText.size(setup.topology(), setup.probes());
  }

  /** What to know of how the run went, beside the findings' own warnings. */
  public static List<String> warnings(LiveScenario scenario, LiveResult result) {
    List<String> warnings = new ArrayList<>();
    LiveState state = result.state();
    List<String> failed =
        state.senders().stream()
            .filter(sender -> sender.failures() > 0)
            .map(sender ->
                sender.name()
                    + " ("
                    + Names.count(sender.failures(), "time")
                    + (sender.up() ? ")" : ", still down)"))
            .toList();
    if (!failed.isEmpty()) {
      warnings.add(
          "senders failed: "
              + Names.some(failed, LISTED)
              + "; "
              + Names.count(state.discarded(), "probe")
              + " from or to them did not count. A sender that stays down may be behind a dead"
              + " link");
    }
    if (state.limited().isEmpty()
        && result.findings().flatMap(findings -> findings.check().misfit()).isPresent()) {
      warnings.add(
          "routes that do not fit may also come from a target that limits its replies to ping,"
              + " which a short run cannot show; confirm with a longer agent.interval");
    }
    warnings.addAll(unmet(scenario.setup(), result, ", and resume the run"));
    return warnings;
  }

  /** The goals that a run ended short of. The advice to raise its limits gets an ending. */
  public static List<String> unmet(LiveSetup scenario, LiveResult result, String then) {
    List<String> warnings = new ArrayList<>();
    if (scenario.stop().precision() > 0 && result.ending() != LiveResult.Ending.PRECISE) {
      warnings.add(
          "the run ended before reaching agent.precision"
              + switch (result.ending()) {
                case STALLED ->
                    ", as the widest interval had stopped narrowing; a dead link, a broken sender"
                        + " or a short agent.memory does that";
                case DONE -> "; raise agent.budget or agent.duration" + then;
                default -> "";
              });
    }
    if (scenario.agent().faults().settle() && result.ending() == LiveResult.Ending.DONE) {
      warnings.add(
          "the run ended before every link was settled; raise agent.budget or agent.duration"
              + then);
    }
    return warnings;
  }
}
