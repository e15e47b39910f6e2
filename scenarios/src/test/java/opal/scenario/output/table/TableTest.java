package opal.scenario.output.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
  private static Columns<String> words() {
    return new Columns<String>()
        .label("word", word -> word)
        .csv("first", word -> word.substring(0, 1))
        .value("length", String::length, length -> length + " letters")
        .minor(true)
        .text("twice", word -> word + word);
  }

  @Test
  void theFileGetsValuesAndPeopleGetText() {
    Table<String> table = words().over(List.of("ab", "cde"));
    assertThat(table.header()).containsExactly("word", "first", "length");
    assertThat(table.values()).containsExactly(List.of("ab", "a", 2), List.of("cde", "c", 3));
    assertThat(table.shown())
        .extracting(
            Columns.Shown::heading,
            Columns.Shown::numeric,
            Columns.Shown::minor,
            column -> column.text().apply("ab"))
        .containsExactly(
            tuple("word", false, false, "ab"),
            tuple("length", true, true, "2 letters"),
            tuple("twice", false, false, "abab"));
  }

  @Test
  void aViewKeepsTheFileAndLeavesItsTableAsItIs() {
    Table<String> table = words().over("words.csv", () -> Stream.of("b", "c", "a"));
    Table<String> view = table.view(rows -> rows.sorted().limit(2));
    assertThat(view.file()).isEqualTo("words.csv");
    assertThat(view.rows().get()).containsExactly("a", "b");
    assertThat(table.rows().get()).containsExactly("b", "c", "a");
  }

  @Test
  void aJoinRepeatsEachRowForItsItems() {
    Table<?> letters =
        new Columns<String>()
            .csv("word", word -> word)
            .over(List.of("ab", "", "c"))
            .join(
                "letters.csv",
                new Columns<Integer>().csv("code", code -> code),
                word -> word.chars().boxed());
    assertThat(letters.header()).containsExactly("word", "code");
    assertThat(letters.values())
        .containsExactly(List.of("ab", 97), List.of("ab", 98), List.of("c", 99));
  }

  @Test
  void rowsAreMadeOnlyAsTheyAreNeeded() {
    Table<?> endless =
        words()
            .over(List.of("a"))
            .join(
                "", new Columns<Integer>().csv("n", n -> n), word -> Stream.iterate(0, n -> n + 1));
    assertThat(endless.values().limit(2).toList())
        .containsExactly(List.of("a", "a", 1, 0), List.of("a", "a", 1, 1));
  }
}
