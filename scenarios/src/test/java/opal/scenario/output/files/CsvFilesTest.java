package opal.scenario.output.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvFilesTest {
  @TempDir Path folder;

  private static Table<Object> table(Object... values) {
    return new Columns<Object>()
        .csv("id", value -> 7)
        .csv("value", value -> value)
        .text("not in the file", value -> "x")
        .over("t.csv", () -> Stream.of(values));
  }

  private String written(Object... values) throws IOException {
    CsvFiles.write(folder, List.of(table(values)));
    return Files.readString(folder.resolve("t.csv"));
  }

  @Test
  void numbersHaveTenDigitsAndWhatIsNotKnownIsEmpty() throws IOException {
    assertThat(
            written(
                2.0 / 3,
                -4L,
                Double.NaN,
                Double.POSITIVE_INFINITY,
                Optional.empty(),
                Optional.of(0.5)))
        .isEqualTo("id,value\n7,0.6666666667\n7,-4\n7,\n7,Infinity\n7,\n7,0.5\n");
  }

  @Test
  void textStaysText() throws IOException {
    assertThat(written("a,\"b\"", "=1+1", Optional.of("@x"), "-1.5", "-x"))
        .isEqualTo("id,value\n7,\"a,\"\"b\"\"\"\n7,'=1+1\n7,'@x\n7,-1.5\n7,'-x\n");
  }

  @Test
  void partsOfOneTableShareItsHeaderAndReplaceAnEarlierFile() throws IOException {
    assertThat(written()).isEqualTo("id,value\n");
    CsvFiles.write(folder, List.of(table("a"), table(), table("b")));
    assertThat(folder.resolve("t.csv")).hasContent("id,value\n7,a\n7,b");
  }
}
