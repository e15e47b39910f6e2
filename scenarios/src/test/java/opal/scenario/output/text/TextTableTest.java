package opal.scenario.output.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.Table;
import org.junit.jupiter.api.Test;

class TextTableTest {
  private static Table<String> table(String... words) {
    return new Columns<String>()
        .text("word", word -> word)
        .number("n", word -> "1".repeat(word.length()))
        .text("", word -> word.length() > 1 ? "long" : "")
        .over("words.csv", () -> Stream.of(words));
  }

  @Test
  void wordsGoLeftAndNumbersRight() {
    assertThat(TextTable.lines(table("a", "bcd")))
        .containsExactly("  word    n", "  a       1", "  bcd   111  long");
  }

  @Test
  void onlyTheRowsShownSetTheWidthsAndTheRestAreCounted() {
    assertThat(TextTable.first(table("a", "longer", "longest"), 1))
        .containsExactly("  word   n", "  a      1", "  and 2 more in words.csv");
    assertThat(TextTable.first(table("a"), 1)).hasSize(2);
  }

  @Test
  void controlCharactersAreSpeltOutAndEmptyHeadingsGetNoLine() {
    List<String> rows = List.of("\033[2J", "a" + (char) 0x202e, "é");
    assertThat(TextTable.lines(new Columns<String>().text("", row -> row).over(rows)))
        .containsExactly("  \\u001b[2J", "  a\\u202e", "  é");
  }

  @Test
  void paragraphsHaveOneBlankLineBetweenThemAndEmptyOnesNoTitle() {
    Paragraphs text =
        new Paragraphs()
            .add(List.of())
            .add("one")
            .items(List.of("more"))
            .list("Nothing:", List.of())
            .section("Nothing:", List.of())
            .list("Two:", List.of("a", "b"));
    assertThat(text.lines()).containsExactly("one", "  more", "", "Two:", "  a", "  b");
  }
}
