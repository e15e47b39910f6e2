package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import opal.net.internal.Incidence;
import opal.net.route.ProbeSet;
import opal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Where a sum of one block per probe can be non-zero, and whether such a matrix can be factored. It
 * is shared by all runs on a network, and safe for their threads.
 */
public final class SparsityPattern {
  /** The cost of factoring about 4,500 links that are all tied to each other. */
  private static final double COSTLIEST_FACTOR = 3e9;

  /** How many links are tried to see whether the network is tied together throughout. */
  private static final int TRIED_LINKS = 9;

  /** A hub is a link in over this many times as many blocks as the median link. */
  private static final int HUB = 4;

  final int links;

  /** The links, and then any {@linkplain BlockLayout auxiliary unknowns}. */
  final int size;

  /** The distinct unknowns of each block. */
  final int[][] blocks;

  private final @Nullable ProbeSet probes;

  /**
   * Whether the matrix is too large to factor. That takes an ordering to say, which a plan never
   * needs.
   */
  private @Nullable Boolean large;

  private @Nullable NodeGroups groups;

  private @Nullable LowerTriangle triangle;

  /** Each block lists its distinct links, of those that the probes' network has. */
  public SparsityPattern(ProbeSet probes, int[][] blocks) {
    this(probes.links(), 0, blocks, probes, false);
  }

  /** The same without a network, whose nodes would speed up the solution of a large matrix. */
  public SparsityPattern(int size, int[][] blocks) {
    this(size, 0, blocks, null, false);
  }

  /** With {@code iterate}, the matrix counts as too large to factor whatever its size. */
  SparsityPattern(
      int links, int auxiliary, int[][] blocks, @Nullable ProbeSet probes, boolean iterate) {
    this.links = links;
    size = links + auxiliary;
    this.blocks = blocks;
    this.probes = probes;
    large = iterate ? true : null;
  }

  /** Whether a factor would take too much time and memory, so that iterative methods serve. */
  public synchronized boolean tooLargeToFactor() {
    if (large == null) {
      int[][] byLink = blocksByLink();
      large = size > Limits.DESIGNED_LINKS && tiedThroughout(blocks, byLink);
      if (!large) {
        var ordered = new LowerTriangle(blocks, byLink);
        large = size > Limits.DESIGNED_LINKS && ordered.elimination.cost() > COSTLIEST_FACTOR;
        triangle = large ? null : ordered;
      }
    }
    return large;
  }

  /** The groups of a matrix that is too large to factor. */
  synchronized NodeGroups groups() {
    groups = groups == null ? new NodeGroups(size, blocks, probes) : groups;
    return groups;
  }

  /** For a matrix that is too large to factor, this is made only as a last resort. */
  synchronized LowerTriangle triangle() {
    if (triangle == null) {
      triangle = new LowerTriangle(blocks, blocksByLink());
    }
    return triangle;
  }

  private int[][] blocksByLink() {
    return Incidence.byLink(size, blocks.length, block -> blocks[block]);
  }

  /**
   * Whether most links are within two blocks of thousands of others, even without the hubs that an
   * ordering would leave to the last. Any factor then fills in, which an ordering would take
   * quadratic time and memory to find.
   */
  private static boolean tiedThroughout(int[][] blocks, int[][] byLink) {
    int[] used =
        IntStream.range(0, byLink.length).filter(link -> byLink[link].length > 0).toArray();
    if (used.length <= Limits.DESIGNED_LINKS) {
      return false;
    }
    int[] counts = Arrays.stream(used).map(link -> byLink[link].length).sorted().toArray();
    long most = (long) HUB * counts[counts.length / 2];
    int tied = 0;
    for (int tried = 0; tried < TRIED_LINKS; tried++) {
      var near = new BitSet();
      near.set(used[(2 * tried + 1) * used.length / (2 * TRIED_LINKS)]);
      for (int step = 0; step < 2; step++) {
        var through = new BitSet();
        near.stream()
            .filter(link -> byLink[link].length <= most)
            .forEach(link -> Arrays.stream(byLink[link]).forEach(through::set));
        through.stream().forEach(block -> Arrays.stream(blocks[block]).forEach(near::set));
      }
      tied += near.cardinality() > Limits.DESIGNED_LINKS ? 1 : 0;
    }
    return 2 * tied > TRIED_LINKS;
  }
}
