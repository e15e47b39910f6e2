package opal.net.span;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class RowSpaceTest {
  private static final int LINKS = 7;

  @Property(tries = 300, seed = "1")
  void agreesWithExactIntegerElimination(
      @ForAll @Size(max = 9) List<@IntRange(min = 1, max = 127) Integer> masks) {
    var space = new RowSpace(LINKS);
    masks.forEach(mask ->
        space.add(
            SparseVector.counting(
                IntStream.range(0, LINKS).filter(link -> (mask >> link & 1) == 1).toArray())));
    assertThat(space.rank()).isEqualTo(rank(masks));
    for (int link = 0; link < LINKS; link++) {
      List<Integer> more = new ArrayList<>(masks);
      more.add(1 << link);
      assertThat(space.determines(link)).isEqualTo(rank(more) == rank(masks));
    }
  }

  /** Bareiss's fraction-free elimination. */
  private static int rank(List<Integer> masks) {
    List<long[]> rows = new ArrayList<>();
    masks.forEach(
        mask -> rows.add(IntStream.range(0, LINKS).mapToLong(link -> mask >> link & 1).toArray()));
    long previous = 1;
    for (int link = 0; link < LINKS; link++) {
      int column = link;
      long[] pivot = rows.stream().filter(row -> row[column] != 0).findFirst().orElse(null);
      if (pivot != null) {
        rows.remove(pivot);
        for (long[] row : rows) {
          long factor = row[link];
          for (int j = 0; j < LINKS; j++) {
            row[j] = (row[j] * pivot[link] - factor * pivot[j]) / previous;
          }
        }
        previous = pivot[link];
      }
    }
    return masks.size() - rows.size();
  }
}
