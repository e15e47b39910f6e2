package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import opal.net.packet.Channel;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import org.jspecify.annotations.Nullable;

/**
 * The truth of one run. It is the instance's, until a script changes a link or sends packets. From
 * then on the links' states are those that this run's channels have had, since a script may do
 * something else in each run. So a script that only watches is never called for a reference run,
 * and one that only sets values is not unless queues matter.
 */
final class RunTruth {
  private record Step(long time, int link, Link acting, boolean coded)
      implements LinkHistory.Step {}

  private final Instance instance;
  private final List<Step> steps = new ArrayList<>();

  /** The run, if it has a script. */
  private @Nullable Testbed bed;

  private boolean scriptActs;
  private boolean scriptSends;

  /** Whether the script has installed an error model or a discipline that no formula describes. */
  private boolean scriptCodes;

  /** Null when it is out of date. */
  private @Nullable Timeline timeline;

  RunTruth(Instance instance) {
    this.instance = instance;
  }

  /** Calls a script's hooks, if there are any, and follows what they do. */
  void runScript(Testbed run) {
    if (instance.network().hooks().isEmpty()) {
      return;
    }
    bed = run;
    run.network.watchChanges(channel -> note(run, channel));
    run.runScript(channel -> {
      scriptActs = true;
      scriptCodes |= channel.meanLoss().isEmpty() || channel.hasDiscipline();
      timeline = null;
    });
  }

  /** The timeline up to now. It is the same object for as long as nothing has changed. */
  Timeline timeline() {
    if (!scriptSends && bed != null && bed.scriptSends()) {
      scriptSends = true;
      timeline = null;
    }
    if (timeline == null) {
      timeline = scriptActs || scriptSends ? scripted() : instance.measured();
    }
    return timeline;
  }

  private Timeline scripted() {
    boolean measure =
        instance.queuesMatter()
            || ((scriptSends || scriptCodes)
                && Queueing.canMatter(instance.scenario(), instance.topology()));
    Timeline base = measure ? instance.measuredWithScript() : instance.timeline();
    return base.with(new LinkHistory(instance.topology().links(), steps), base.reference());
  }

  private void note(Testbed run, Channel changed) {
    int index = instance.linkOf(changed);
    Link link = instance.topology().links().get(index);
    List<Channel> channels = instance.network().channels(run.network, link);
    boolean coded = channels.stream().anyMatch(way -> way.isUp() && way.meanLoss().isEmpty());
    steps.add(new Step(run.simulator.now(), index, acting(link, channels), coded));
    if (scriptActs || scriptSends) {
      timeline = null;
    }
  }

  /** Where the two directions of one unknown differ, each counts for the probes that take it. */
  private Link acting(Link link, List<Channel> channels) {
    Link there = acting(channels.get(0));
    Link back = acting(channels.get(channels.size() - 1));
    if (there.alike(back)) {
      return there;
    }
    double share = instance.shareOfCrossings(link);
    Map<Attribute, Double> mixed = new EnumMap<>(Attribute.class);
    for (Attribute attribute : Attribute.values()) {
      if (there.get(attribute) != back.get(attribute)) {
        mixed.put(attribute, share * there.get(attribute) + (1 - share) * back.get(attribute));
      }
    }
    return there.with(mixed);
  }

  private static Link acting(Channel channel) {
    Link link = channel.link();
    return link.with(
        Attribute.LOSS, channel.isUp() ? channel.meanLoss().orElse(link.get(Attribute.LOSS)) : 1);
  }
}
