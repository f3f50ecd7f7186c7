package org.dge.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Meter;
import org.dge.support.Unguarded;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The builder against plain lists, on ids that fill, straddle and skip buckets and pages. */
class GraphBuilderTest {
  private record Entry(long neighbour, int type, boolean outgoing, long relationship) {}

  @ParameterizedTest(name = "{0} nodes among {1} ids, {2} relationships")
  @CsvSource({
    "0, 1, 0",
    "1, 1, 3",
    "5, 5, 4",
    "3000, 3000, 2",
    "9000, 9000, 40000",
    "9000, 100000, 9000",
    "3000, 20000000, 20000",
    "300, 281474976710656, 1000",
    "40, 40, 30000",
    "2000, 9000000000000, 60000"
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
      int type = random.nextInt(1000) << (i % 2 * 20);
      builder.addRelationship(id, start, end, type);
      expected.get(start).add(new Entry(end, type, true, id));
      if (start != end) {
        expected.get(end).add(new Entry(start, type, false, id));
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

  /** With no node count, it is a star. Every other relationship id is unused. */
  @ParameterizedTest(name = "{0} nodes, {1} ids apart")
  @CsvSource({"0, 1", "2, 1", "1000, 1", "1000, 5000", "4000, 1", "30000, 1", "500000, 1"})
  void noShapeTakesFortyFiveBytesARelationship(int nodes, long spacing) {
    int relationships = 1_000_000;
    long[] heldAndPeak = new long[2];
    GraphBuilder builder =
        new GraphBuilder(
            new Meter(
                new ForwardingGuard(Unguarded.meter().guard()) {
                  @Override
                  public void reserve(long bytes) {
                    heldAndPeak[0] += bytes;
                    heldAndPeak[1] = Math.max(heldAndPeak[0], heldAndPeak[1]);
                  }

                  @Override
                  public void release(long bytes) {
                    heldAndPeak[0] -= bytes;
                  }
                }));
    Random random = new Random(nodes);
    for (int i = 0; i < relationships; i++) {
      builder.addRelationship(
          2L * i,
          nodes == 0 ? 0 : spacing * random.nextInt(nodes),
          nodes == 0 ? i + 1 : spacing * random.nextInt(nodes),
          0);
    }
    Graph graph = builder.build(id -> new int[0]);
    assertThat(heldAndPeak[1] - Graph.estimateBytes(graph.nodeCount(), 0))
        .isBetween(15L * relationships, 45L * relationships);
  }

  private static void assertNode(Graph graph, int node, List<Entry> entries) {
    Page page = graph.page(node);
    assertThat(
            IntStream.range(page.start(node), page.end(node))
                .mapToObj(
                    at ->
                        new Entry(
                            graph.id(page.neighbour(at)),
                            graph.typeToken(Kinds.type(page.kind(at))),
                            Kinds.isOutgoing(page.kind(at)),
                            graph.relationshipId(page.relationship(at))))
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
