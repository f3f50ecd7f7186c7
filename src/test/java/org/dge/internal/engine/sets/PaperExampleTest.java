package org.dge.internal.engine.sets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.state.Numbering;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.sets.Bits;
import org.dge.support.GraphFile;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

class PaperExampleTest {
  private static final GraphFile PATTERN =
      new GraphFile(new int[5], pairs(0, 1, 0, 2, 1, 3, 1, 4, 2, 3, 2, 4, 3, 4));

  /** Nodes 7 to 11 have no edges, and each is a candidate of one vertex. */
  private static final GraphFile DATA =
      new GraphFile(
          new int[12], pairs(0, 1, 0, 2, 5, 1, 5, 2, 1, 3, 1, 4, 2, 3, 2, 6, 2, 4, 3, 4, 6, 4));

  private static final int[][] CANDIDATES = {{0, 5, 7}, {1, 2, 8}, {1, 2, 9}, {3, 6, 10}, {4, 11}};

  @Test
  void eagerEditingMakesThePapersEditsAndNoOthers() {
    QueryGraph query = PATTERN.toQuery(DATA.toGraph());
    Candidates candidates = new Candidates(query, Unguarded.meter());
    for (int vertex = 0; vertex < query.size(); vertex++) {
      candidates.seed(vertex, CANDIDATES[vertex]);
    }
    Numbering numbering = new Numbering(query, candidates, null, Unguarded.meter());
    PartialMatch match = new PartialMatch(numbering, true, Unguarded.meter());

    List<String> edits = new ArrayList<>();
    for (int vertex = 0; vertex < 4; vertex++) {
      match.assign(vertex, numbering.slotOf(vertex, vertex));
      for (int later = vertex + 1; later < query.size(); later++) {
        long[] parents = new long[1];
        match.blame(later, parents);
        if (Bits.has(parents, vertex) != isEdge(vertex, later)) {
          edits.add((isEdge(vertex, later) ? "delete u" : "add u") + vertex + "-u" + later);
        }
      }
    }

    assertThat(edits).containsExactly("add u1-u2", "delete u2-u3", "delete u2-u4", "delete u3-u4");
    assertThat(match.edgesDeleted()).isEqualTo(3);
  }

  private static boolean isEdge(int a, int b) {
    return PATTERN.edges().stream().anyMatch(edge -> edge[0] == a && edge[1] == b);
  }

  private static List<int[]> pairs(int... ends) {
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < ends.length; i += 2) {
      pairs.add(new int[] {ends[i], ends[i + 1]});
    }
    return pairs;
  }
}
