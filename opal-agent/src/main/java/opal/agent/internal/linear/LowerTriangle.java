package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where a sum of one block per probe can be non-zero: the lower triangle in compressed columns, in
 * a fill-reducing order. It is immutable, and shared by all runs on a network.
 */
final class LowerTriangle {
  final int size;
  final MinimumDegreeOrdering elimination;

  /** The row and column of each link. */
  final int[] position;

  /** Each column's rows are in order, the diagonal first. */
  final int[] start;

  final int[] rows;

  /** For each block, where the entries of its lower triangle are stored, row by row. */
  final int[][] slots;

  /** Takes the distinct links of each block, and the blocks of each link. */
  LowerTriangle(int[][] blocks, int[][] byLink) {
    size = byLink.length;

    BitSet[] neighbours = new BitSet[size];
    for (int link = 0; link < size; link++) {
      neighbours[link] = new BitSet();
      neighbours[link].set(link);
      for (int block : byLink[link]) {
        for (int other : blocks[block]) {
          neighbours[link].set(other);
        }
      }
    }
    elimination =
        new MinimumDegreeOrdering(
            Arrays.stream(neighbours).map(set -> (BitSet) set.clone()).toArray(BitSet[]::new));
    position = elimination.position;
    int[] links = new int[size];
    IntStream.range(0, size).forEach(link -> links[position[link]] = link);
    start = new int[size + 1];
    rows =
        new int
            [(int) ((Arrays.stream(neighbours).mapToLong(BitSet::cardinality).sum() + size) / 2)];
    slots =
        Arrays.stream(blocks)
            .map(block -> new int[block.length * (block.length + 1) / 2])
            .toArray(int[][]::new);
    int[] slotOfRow = new int[size];
    for (int column = 0; column < size; column++) {
      int next = start[column];
      for (int row : rowsBelow(column, neighbours[links[column]])) {
        slotOfRow[row] = next;
        rows[next++] = row;
      }
      start[column + 1] = next;
      for (int block : byLink[links[column]]) {
        place(blocks[block], slots[block], links[column], slotOfRow);
      }
    }
  }

  private int[] rowsBelow(int column, BitSet neighbours) {
    var below = new BitSet();
    neighbours.stream().forEach(link -> below.set(position[link]));
    below.clear(0, column);
    return below.stream().toArray();
  }

  /** Notes the slots of a block's entries that lie in one link's column. */
  private void place(int[] block, int[] blockSlots, int link, int[] slotOfRow) {
    int i = 0;
    while (block[i] != link) {
      i++;
    }
    for (int j = 0; j < block.length; j++) {
      if (position[block[j]] >= position[link]) {
        blockSlots[Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j)] =
            slotOfRow[position[block[j]]];
      }
    }
  }
}
