package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A symmetric matrix that is kept as the terms of its sum. A product then costs one step for each
 * hop of a route, where the summed entries would cost one for each pair of hops.
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or hashed
final class BlockSum {
  private record RankOne(int block, double[] v, double weight) {}

  private record Full(int block, double[][] entries) {}

  /** A pivot below this share of its diagonal entry is rounding noise. */
  private static final double SINGULAR = 1e-9;

  private final int[][] blocks;
  private final NodeGroups groups;

  /**
   * By block, what is added to all its entries alike, as by a route that crosses each link once.
   */
  private final double[] weights;

  private final List<RankOne> uneven = new ArrayList<>();
  private final List<Full> full = new ArrayList<>();

  /** The first {@link #split} full terms as terms of rank one, which only draws need. */
  private final List<RankOne> pieces = new ArrayList<>();

  private int split;

  /** What was added to the diagonal alone. */
  private final double[] added;

  /** The whole diagonal. */
  final double[] diagonal;

  BlockSum(SparsityPattern sparsity) {
    blocks = sparsity.blocks;
    groups = sparsity.groups();
    weights = new double[blocks.length];
    added = new double[sparsity.size];
    diagonal = new double[sparsity.size];
  }

  void addRankOne(int block, double[] v, double weight) {
    boolean even = true;
    for (int i = 0, first = groups.firstLink[block]; i < v.length; i++) {
      diagonal[groups.links[first + i]] += weight * v[i] * v[i];
      even &= v[i] == v[0];
    }
    if (!even) {
      uneven.add(new RankOne(block, v.clone(), weight));
    } else if (v.length > 0) {
      weights[block] += weight * v[0] * v[0];
    }
  }

  /** Reads the lower triangle. */
  void addBlock(int block, double[][] entries) {
    double[][] lower = new double[entries.length][];
    for (int i = 0; i < entries.length; i++) {
      lower[i] = Arrays.copyOf(entries[i], i + 1);
      diagonal[blocks[block][i]] += entries[i][i];
    }
    full.add(new Full(block, lower));
  }

  void addDiagonal(int link, double value) {
    added[link] += value;
    diagonal[link] += value;
  }

  void clear() {
    Arrays.fill(weights, 0);
    Arrays.fill(added, 0);
    Arrays.fill(diagonal, 0);
    uneven.clear();
    full.clear();
    pieces.clear();
    split = 0;
  }

  /** Writes the matrix times x into {@code product}. */
  void times(double[] x, double[] product) {
    for (int link = 0; link < x.length; link++) {
      product[link] = added[link] * x[link];
    }
    addEvenTimes(x, product);
    for (RankOne term : uneven) {
      scatter(term, term.weight * Dense.gather(term.v, blocks[term.block], x), product);
    }
    for (Full term : full) {
      int[] links = blocks[term.block];
      for (int i = 0; i < links.length; i++) {
        for (int j = 0; j < i; j++) {
          product[links[i]] += term.entries[i][j] * x[links[j]];
          product[links[j]] += term.entries[i][j] * x[links[i]];
        }
        product[links[i]] += term.entries[i][i] * x[links[i]];
      }
    }
  }

  private void addEvenTimes(double[] x, double[] product) {
    int[] first = groups.firstLink;
    int[] links = groups.links;
    for (int block = 0; block < weights.length; block++) {
      if (weights[block] != 0) {
        double sum = 0;
        int end = first[block + 1];
        for (int p = first[block]; p < end; p++) {
          sum += x[links[p]];
        }
        sum *= weights[block];
        for (int p = first[block]; p < end; p++) {
          product[links[p]] += sum;
        }
      }
    }
  }

  private void scatter(RankOne term, double factor, double[] into) {
    for (int i = 0; i < term.v.length; i++) {
      into[blocks[term.block][i]] += factor * term.v[i];
    }
  }

  /** The entries between links that share a group, in {@link NodeGroups}' cells. */
  double[] withinGroups() {
    double[] cells = new double[groups.firstCell[groups.ends.length]];
    for (int block = 0; block < weights.length; block++) {
      for (int p = groups.firstPair[block]; p < groups.firstPair[block + 1]; p++) {
        cells[groups.pairCells[p]] += weights[block];
      }
    }
    for (RankOne term : uneven) {
      groups.forEachPair(
          blocks[term.block], (i, j, cell) -> cells[cell] += term.weight * term.v[i] * term.v[j]);
    }
    for (Full term : full) {
      groups.forEachPair(blocks[term.block], (i, j, cell) -> cells[cell] += term.entries[i][j]);
    }
    return cells;
  }

  /**
   * A random vector with a mean of 0 whose covariance is this matrix: the sum of the terms' square
   * roots, with random signs. The terms must be positive semi-definite.
   */
  double[] draw(SplittableRandom random) {
    double[] sum = new double[added.length];
    for (int link = 0; link < sum.length; link++) {
      sum[link] = signedRoot(added[link], random);
    }
    for (int block = 0; block < weights.length; block++) {
      double root = signedRoot(weights[block], random);
      for (int p = groups.firstLink[block]; p < groups.firstLink[block + 1]; p++) {
        sum[groups.links[p]] += root;
      }
    }
    uneven.forEach(term -> scatter(term, signedRoot(term.weight, random), sum));
    while (split < full.size()) {
      split(full.get(split++));
    }
    pieces.forEach(term -> scatter(term, signedRoot(term.weight, random), sum));
    return sum;
  }

  /**
   * Adds the columns of a term's Cholesky factor to the pieces. It pivots, as the term may be
   * singular.
   */
  private void split(Full term) {
    double[][] lower = term.entries;
    double[][] rest = new double[lower.length][lower.length];
    for (int i = 0; i < rest.length; i++) {
      for (int j = 0; j < rest.length; j++) {
        rest[i][j] = lower[Math.max(i, j)][Math.min(i, j)];
      }
    }
    for (int rank = 0; rank < rest.length; rank++) {
      int pivot = -1;
      double largest = SINGULAR;
      for (int k = 0; k < rest.length; k++) {
        if (lower[k][k] > 0 && rest[k][k] > largest * lower[k][k]) {
          pivot = k;
          largest = rest[k][k] / lower[k][k];
        }
      }
      if (pivot < 0) {
        return;
      }
      double[] column = rest[pivot].clone();
      pieces.add(new RankOne(term.block, column, 1 / column[pivot]));
      for (int i = 0; i < rest.length; i++) {
        Dense.add(rest[i], -column[i] / column[pivot], column);
      }
    }
  }

  private static double signedRoot(double square, SplittableRandom random) {
    return Math.sqrt(square) * (1 - 2 * (random.nextInt() & 1));
  }

  /** Adds every term to another matrix. */
  void addTo(SparseSystem other) {
    for (int block = 0; block < weights.length; block++) {
      double[] ones = new double[blocks[block].length];
      Arrays.fill(ones, 1);
      other.addRankOne(block, ones, weights[block]);
    }
    uneven.forEach(term -> other.addRankOne(term.block, term.v, term.weight));
    full.forEach(term -> other.addBlock(term.block, term.entries));
    for (int link = 0; link < added.length; link++) {
      other.addDiagonal(link, added[link]);
    }
  }
}
