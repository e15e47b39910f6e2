package opal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.scenario.output.Terminal;
import opal.text.Names;

/** Runs benchmarks by name. The exit status is 1 if a target is missed. */
public final class Benchmarks {
  private interface Benchmark {
    void measure(Bench bench) throws IOException;
  }

  private Benchmarks() {}

  /** Takes the folder of built programs, and then names. */
  public static void main(String[] args) throws IOException {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("agreement", Agreement::measure);
    all.put("dumbbell", Dumbbell::agreement);
    all.put("cubic", CubicResponse::measure);
    all.put("star", Speed::star);
    all.put("start", Speed::start);
    all.put("ring", Speed::ring);
    for (String job : List.of("multicast", "bottleneck")) {
      all.put(job, bench -> Speed.slowJob(bench, job));
    }
    all.put("dumbbell-speed", Dumbbell::speed);
    all.put("ns3-agreement", Ns3Agent::agreement);
    all.put("ns3-wifi", Ns3Agent::wifi);
    all.put("ns3-wifi-schedulers", Ns3Agent::wifiSchedulers);
    all.put("ns3-overhead", Ns3Agent::overhead);
    all.put("gymnasium", Gymnasium::measure);
    all.put("memory", Speed::memory);
    all.put("hold", Hold::measure);
    all.put("design", DesignSpeed::measure);
    all.put("design-efficiency", DesignScale::efficiency);
    all.put("design-planning", DesignScale::planning);
    all.put("design-scheduling", DesignScale::scheduling);
    all.put("worst-link", DesignScale::worstLink);
    all.put("kernels", DenseKernels::measure);
    all.put("greedy", Scale::greedy);
    all.put("replay", ReplayScale::measure);
    all.put("fabric", FabricScale::measure);
    all.put("cliffs", Cliffs::measure);
    all.put("trace", Scale::trace);
    all.put("trace-speed", TraceSpeed::measure);
    all.put("kdl", Scale::kdl);
    all.put("threads", Scale::threads);
    all.put("coverage", Confidence::coverage);
    all.put("stopping", Confidence::stopping);
    all.put("steps", Confidence::steps);
    all.put("independence", Confidence::independence);
    all.put("latency", Latency::coverage);
    all.put("latency-steps", Latency::steps);
    all.put("faults", FaultAccuracy::known);
    all.put("faults-unrouted", FaultAccuracy::unknown);
    all.put("faults-calibration", FaultAccuracy::calibration);
    all.put("locate", FaultSearch::probes);
    all.put("locate-others", FaultSearch::others);
    all.put("locate-settled", FaultSearch::settled);
    all.put("locate-large", FaultSearch::large);
    List<String> names =
        args.length > 1 ? List.of(args).subList(1, args.length) : List.copyOf(all.keySet());
    all.put("moving", MovingTruth::measure);
    all.put("lab", LiveLab::measure);
    all.put("paper", Paper::experiments);
    all.put("gain", Paper::gain);
    all.put("rates", Paper::rates);
    for (String name : names) {
      if (!all.containsKey(name)) {
        Terminal.standard().error(Names.unknown("benchmark", name, all.keySet()));
        System.exit(2);
      }
    }
    var bench = new Bench(Path.of(args[0]));
    for (String name : names) {
      requireNonNull(all.get(name)).measure(bench);
    }
    System.exit(bench.misses() == 0 ? 0 : 1);
  }
}
