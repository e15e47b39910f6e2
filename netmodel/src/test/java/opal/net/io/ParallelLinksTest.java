package opal.net.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParallelLinksTest {
  @TempDir Path folder;

  private List<String> members(String name, String text, boolean directed) throws IOException {
    Path file = Files.writeString(folder.resolve(name), text);
    return TopologyReader.load(file, notice -> {})
        .keepParallel()
        .topology(directed)
        .links()
        .stream()
        .map(link -> link + " " + link.get(Attribute.LOSS))
        .toList();
  }

  @Test
  void aTablesRowsInOppositeDirectionsArePaired() throws IOException {
    String table = "source,target,loss\na,b,0.1\na,b,0.2\nb,a,0.3\nb,c,0.4\n";
    assertThat(members("links.csv", table, false))
        .containsExactly("a-b (member 1) 0.2", "a-b (member 2) 0.2", "b-c 0.4");
    assertThat(members("links.csv", table, true))
        .containsExactlyInAnyOrder(
            "a-b (member 1) 0.1",
            "a-b (member 2) 0.2",
            "b-a (member 1) 0.3",
            "b-a (member 2) 0.2",
            "b-c 0.4",
            "c-b 0.4");
  }

  @Test
  void eachEdgeOfAnUndirectedGraphIsAMember() throws IOException {
    assertThat(
            members(
                "g.dot",
                "graph { a -- b [loss=0.1]; b -- a [loss=0.2]; a -- b [loss=0.3] }",
                false))
        .containsExactly("a-b (member 1) 0.1", "a-b (member 2) 0.3", "b-a (member 3) 0.2");
  }

  @Test
  void aTableMayNameItsMembers() throws IOException {
    assertThat(
            members(
                "links.csv", "source,target,loss\na,b (member 7),0.1\na (member 2),b,0.2\n", false))
        .containsExactly("a-b (member 7) 0.1", "a-b (member 2) 0.2");
    assertThatThrownBy(
            () -> members("links.csv", "source,target,loss\na,b (member 1),0.1\na,b,0.2\n", false))
        .hasMessageContaining("given twice");
  }

  @Test
  void aRouteKeepsItsMembersOnTheWayBack() {
    Route trip = Route.parse("a>b (member 2)>c>d (member 1)").andBack();
    assertThat(trip).hasToString("a>b (member 2)>c>d (member 1)>c (member 1)>b>a (member 2)");
    assertThat(trip.isRoundTrip()).isTrue();
    assertThat(Route.parse("a>b (member 2)>a (member 1)").isRoundTrip()).isFalse();
  }
}
