package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.linear.BlockLayout;
import opal.agent.internal.linear.SparsityPattern;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * Probes whose outcomes depend on sums of link values on some scale: all of a likelihood but its
 * data. It is immutable. Only on the {@link Survival} scale may a probe be multicast.
 */
public final class AdditiveRoutes {
  /** A tree with no more hops is always one block, as hidden counts would save it little. */
  private static final int SMALL_TREE = 32;

  final ProbeSet probes;
  final Scale scale;
  final LikelihoodTerm[] terms;
  final SparsityPattern sparsity;

  /** Lays out the terms, and the sparse matrix that they are summed in. */
  public AdditiveRoutes(ProbeSet probes, Scale scale) {
    this.probes = probes;
    this.scale = scale;
    terms = new LikelihoodTerm[probes.size()];
    double entriesOfTrees =
        probes.all().stream()
            .filter(probe -> probe.receivers() > 1)
            .mapToDouble(tree -> tree.hops() * (tree.hops() + 1.0) / 2)
            .sum();
    sparsity =
        layOut(new BlockLayout(probes), true)
            .patternIfCheaperThan(entriesOfTrees)
            .orElseGet(() -> layOut(new BlockLayout(probes), false).pattern());
  }

  /** The same beside the blocks that a layout already has. */
  AdditiveRoutes(ProbeSet probes, Scale scale, BlockLayout layout) {
    this.probes = probes;
    this.scale = scale;
    terms = new LikelihoodTerm[probes.size()];
    sparsity = layOut(layout, false).pattern();
  }

  /** Makes the terms, with the trees' {@link HiddenCounts} or with one block for each tree. */
  private BlockLayout layOut(BlockLayout layout, boolean hidden) {
    for (int m = 0; m < terms.length; m++) {
      Probe probe = probes.get(m);
      terms[m] =
          probe.receivers() == 1
              ? new PathTerm(probes.segments(m).get(0), layout)
              : new TreeTerm(probe, probes.crossed(m), layout, hidden && probe.hops() > SMALL_TREE);
    }
    return layout;
  }

  private AdditiveRoutes(AdditiveRoutes other, Scale scale) {
    this.scale = scale;
    probes = other.probes;
    terms = other.terms;
    sparsity = other.sparsity;
  }

  /** The same probes on another scale. */
  AdditiveRoutes on(Scale other) {
    return new AdditiveRoutes(this, other);
  }

  /** The Fisher information of one packet of each probe, given each probe's dispersion. */
  public List<ProbeInformation> information(double[] values, IntToDoubleFunction dispersion) {
    double[] x = scale.planned(values);
    double[] slopes = Arrays.stream(values).map(scale::slope).toArray();
    return IntStream.range(0, terms.length)
        .mapToObj(m -> terms[m].information(scale, x, slopes, dispersion.applyAsDouble(m)))
        .toList();
  }
}
