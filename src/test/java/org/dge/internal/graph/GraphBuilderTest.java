package org.dge.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The builder against plain lists, on ids that fill, straddle and skip buckets and pages. */
class GraphBuilderTest {
  private static final long ID_RANGE = 1L << 36;

  private record Entry(long neighbour, int kind, long relationship) {}

  @ParameterizedTest(name = "{0} nodes among {1} ids, {2} relationships")
  @CsvSource({
    "0, 1, 0",
    "1, 1, 3",
    "5, 5, 4",
    "3000, 3000, 2",
    "9000, 9000, 40000",
    "9000, 100000, 9000",
    "3000, 20000000, 20000",
    "300, 68719476736, 1000"
  })
  void everyNodeGetsItsRelationshipsInOrder(int nodes, long idRange, int relationships) {
    Random random = new Random(idRange + relationships);
    long[] ids = random.longs(0, idRange).distinct().limit(nodes).toArray();
    GraphBuilder builder = new GraphBuilder(Unguarded.meter());
    Map<Long, List<Entry>> expected = new TreeMap<>();
    for (long id : ids) {
      builder.addNode(id);
      expected.put(id, new ArrayList<>());
    }
    for (int i = 0; i < relationships; i++) {
      // Some store formats use all bits of a relationship's id.
      long id = random.nextLong(Long.MAX_VALUE);
      long start = ids[random.nextInt(nodes)];
      long end = ids[random.nextInt(i % 4 == 0 ? Math.min(3, nodes) : nodes)];
      int type = random.nextInt(Kinds.MAX_TYPES);
      builder.addRelationship(id, start, end, type);
      expected.get(start).add(new Entry(end, Kinds.outgoing(type), id));
      if (start != end) {
        expected.get(end).add(new Entry(start, Kinds.reversed(Kinds.outgoing(type)), id));
      }
    }
    Graph graph = builder.build(id -> new int[] {labelOf(id)});

    assertThat(IntStream.range(0, graph.nodeRange()).mapToObj(graph::id).toList())
        .isEqualTo(List.copyOf(expected.keySet()));
    expected.forEach((id, entries) -> assertNode(graph, graph.find(id), entries));
    assertThat(graph.traits().relationships()).isEqualTo(relationships);
    assertThat(graph.traits().parallel())
        .isEqualTo(expected.values().stream().anyMatch(GraphBuilderTest::repeatsANeighbour));
  }

  @Test
  void anIdTooLargeToPackIsRefused() {
    for (long[] ends : new long[][] {{ID_RANGE, 0}, {0, ID_RANGE}}) {
      GraphBuilder builder = new GraphBuilder(Unguarded.meter());
      assertThatThrownBy(() -> builder.addRelationship(0, ends[0], ends[1], 0))
          .hasMessageContaining("internal id is below 68719476736");
    }
  }

  private static void assertNode(Graph graph, int node, List<Entry> entries) {
    Page page = graph.page(node);
    assertThat(
            IntStream.range(page.start(node), page.end(node))
                .mapToObj(
                    at ->
                        new Entry(
                            graph.id(page.neighbour(at)), page.kind(at), page.relationship(at)))
                .toList())
        .isEqualTo(entries.stream().sorted(Comparator.comparingLong(Entry::neighbour)).toList());
    assertThat(graph.degree(node)).isEqualTo(entries.size());
    assertThat(graph.signature(node))
        .isEqualTo(
            entries.stream()
                .mapToLong(entry -> LabelSets.signatureBit(labelOf(entry.neighbour)))
                .reduce(0, (a, b) -> a | b));
  }

  private static boolean repeatsANeighbour(List<Entry> entries) {
    return entries.stream().mapToLong(Entry::neighbour).distinct().count() < entries.size();
  }

  private static int labelOf(long id) {
    return (int) (id % 300);
  }
}
