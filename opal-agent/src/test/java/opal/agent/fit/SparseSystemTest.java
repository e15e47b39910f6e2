package opal.agent.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

class SparseSystemTest {
  @Property(tries = 40, seed = "1")
  void solutionsAndSelectedEntriesAreThoseOfTheDenseInverse(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 90) int size) {
    var random = new SplittableRandom(seed);
    int[][] blocks =
        Stream.generate(() -> random.ints(0, size).distinct().limit(3).toArray())
            .limit(size)
            .toArray(int[][]::new);
    var system = new SparseSystem(new Sparsity(size, blocks), link -> true);
    DMatrixRMaj dense = CommonOps_DDRM.identity(size);
    IntStream.range(0, size).forEach(link -> system.addDiagonal(link, 1));
    for (int b = 0; b < blocks.length; b++) {
      double[] v = random.doubles(3).toArray();
      system.addRankOne(b, v, 5);
      for (int k = 0; k < 9; k++) {
        dense.add(blocks[b][k / 3], blocks[b][k % 3], 5 * v[k / 3] * v[k % 3]);
      }
    }
    CommonOps_DDRM.invert(dense);
    assertThat(system.factor()).isTrue();
    double[] first = new double[size];
    first[0] = 1;
    assertThat(system.solve(first)).containsExactly(Arrays.copyOf(dense.data, size), within(1e-9));
    SelectedInverse inverse = system.inverse();
    for (int[] block : blocks) {
      for (int k = 0; k < 9; k++) {
        assertThat(inverse.get(block[k / 3], block[k % 3]))
            .isCloseTo(dense.get(block[k / 3], block[k % 3]), within(1e-9));
      }
    }
  }
}
