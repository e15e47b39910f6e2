package opal.agent.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where a sum of one block per probe can be non-zero: the upper triangle in compressed columns, in
 * a fill-reducing order. It is immutable, and shared by all runs on a network.
 */
public final class Sparsity {
  final int size;

  /** The row and column of each link. */
  final int[] position;

  final int[] columnStart;
  final int[] rows;

  /** For each block, where the entries of its lower triangle are stored, row by row. */
  final int[][] slots;

  /** Each block lists its distinct links. */
  public Sparsity(int size, int[][] blocks) {
    this.size = size;
    position =
        MinimumDegree.positions(neighbours(size, blocks, IntStream.range(0, size).toArray()));
    BitSet[] ordered = neighbours(size, blocks, position);
    columnStart = new int[size + 1];
    for (int j = 0; j < size; j++) {
      ordered[j].clear(j + 1, size);
      columnStart[j + 1] = columnStart[j] + ordered[j].cardinality();
    }
    rows = Arrays.stream(ordered).flatMapToInt(BitSet::stream).toArray();
    slots = new int[blocks.length][];
    for (int b = 0; b < blocks.length; b++) {
      int[] links = blocks[b];
      slots[b] = new int[links.length * (links.length + 1) / 2];
      for (int i = 0, k = 0; i < links.length; i++) {
        for (int j = 0; j <= i; j++) {
          slots[b][k++] = slot(position[links[i]], position[links[j]]);
        }
      }
    }
  }

  private static BitSet[] neighbours(int size, int[][] blocks, int[] position) {
    BitSet[] neighbours = new BitSet[size];
    for (int i = 0; i < size; i++) {
      neighbours[i] = new BitSet();
      neighbours[i].set(i);
    }
    for (int[] block : blocks) {
      for (int one : block) {
        for (int other : block) {
          neighbours[position[one]].set(position[other]);
        }
      }
    }
    return neighbours;
  }

  private int slot(int one, int other) {
    int column = Math.max(one, other);
    return Arrays.binarySearch(
        rows, columnStart[column], columnStart[column + 1], Math.min(one, other));
  }

  int diagonal(int link) {
    return columnStart[position[link] + 1] - 1;
  }
}
