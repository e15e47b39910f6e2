package opal.scenario.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static Table<String> table(String... names) {
    return new Columns<String>()
        .csv("only in the file", name -> 1)
        .text("name", name -> name)
        .number("length", name -> "" + name.length())
        .text("note", name -> "-")
        .minor(true)
        .over(List.of(names));
  }

  @Test
  void aTableHasItsCellsAndTheKindsOfItsColumns() {
    assertThat(Page.render("t", table("ab"), List.of("hint")).line().replace('"', '\''))
        .isEqualTo(
            "{'id':'t','hints':['hint'],'rows':[['name','length','note'],['ab','2','-']],"
                + "'numeric':[1],'minor':[2]}");
  }

  @Test
  void usersTextBecomesNoMarkup(@TempDir Path folder) throws IOException {
    new Page("<x-title>", "", "a & b")
        .table("t", table("</script><x-cell>"), List.of())
        .write(folder);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("&lt;x-title&gt;", "a &amp; b", "u003c/script>")
        .doesNotContain("<x-title>", "<x-cell>");
  }
}
