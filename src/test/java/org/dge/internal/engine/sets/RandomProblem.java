package org.dge.internal.engine.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.NodeOrder;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Vertex;
import org.dge.support.Unguarded;

/** A directed multigraph rich in twins and repeated labels, and a pattern with every feature. */
final class RandomProblem {
  static final int TYPES = 2;

  /** For a relationship of the pattern, type -1 is any. */
  record Link(int start, int end, int type, boolean directed) {}

  final List<Integer> nodeLabels = new ArrayList<>();
  final List<Link> relationships = new ArrayList<>();
  final List<Integer> vertexLabels = new ArrayList<>();
  final List<Link> edges = new ArrayList<>();
  final List<Constraint> conditions = new ArrayList<>();
  final int[] orderedAfter;
  final boolean induced;

  /** Nodes with no part in anything, which spread the others over several blocks of bits. */
  private final int padding;

  private final Random random;
  private final int labelCount;
  private final boolean plain;

  RandomProblem(long seed) {
    random = new Random(seed);
    labelCount = 1 + random.nextInt(3);
    plain = random.nextBoolean();
    padding = random.nextInt(3) == 0 ? 30 : 0;
    drawGraph();
    drawPattern();
    orderedAfter = new int[vertexLabels.size()];
    Arrays.fill(orderedAfter, -1);
    if (random.nextInt(3) == 0) {
      drawOrderings();
    }
    induced = random.nextInt(8) == 0;
    for (int count = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0; count > 0; count--) {
      drawCondition();
    }
  }

  int nodeOf(int drawn) {
    return drawn * (padding + 1);
  }

  QueryGraph query() {
    GraphBuilder builder = new GraphBuilder(Unguarded.meter());
    IntStream.range(0, nodeOf(nodeLabels.size())).forEach(builder::addNode);
    for (int id = 0; id < relationships.size(); id++) {
      Link link = relationships.get(id);
      builder.addRelationship(id, nodeOf(link.start), nodeOf(link.end), link.type);
    }
    Graph graph = builder.build(id -> new int[] {nodeLabels.get((int) id / (padding + 1))});
    List<Vertex> vertices = new ArrayList<>();
    int[] drawn = IntStream.range(0, nodeLabels.size()).map(this::nodeOf).toArray();
    for (int label : vertexLabels) {
      int[] required = label < 0 ? new int[0] : new int[] {label};
      vertices.add(
          new Vertex(
              graph.labelSets().select(label, set -> true),
              required,
              padding > 0 ? drawn : null,
              List::of));
    }
    List<Edge> links = new ArrayList<>();
    for (Link edge : edges) {
      links.add(
          Edge.of(
              edge.start, edge.end, new boolean[] {edge.type != 1, edge.type != 0}, edge.directed));
    }
    Problem shape = Problem.fixed(graph, vertices, links, List.of());
    List<Constraint> required = new ArrayList<>(conditions);
    IntStream.range(0, orderedAfter.length)
        .filter(vertex -> orderedAfter[vertex] >= 0)
        .forEach(vertex -> required.add(new NodeOrder(orderedAfter[vertex], vertex, null)));
    if (induced) {
      required.add(new Induced(shape, new boolean[] {true, true, true, true}));
    }
    return new QueryGraph(shape.with(vertices, required));
  }

  private void drawGraph() {
    int originals = 3 + random.nextInt(5);
    for (int node = 0; node < originals; node++) {
      nodeLabels.add(random.nextInt(labelCount));
    }
    for (int count = originals + random.nextInt(3 * originals); count > 0; count--) {
      relationships.add(
          new Link(
              random.nextInt(originals), random.nextInt(originals), random.nextInt(TYPES), true));
    }
    for (int twins = random.nextInt(6); twins > 0; twins--) {
      addTwin(random.nextInt(nodeLabels.size()));
    }
  }

  private void addTwin(int original) {
    int twin = nodeLabels.size();
    nodeLabels.add(nodeLabels.get(original));
    for (Link link : List.copyOf(relationships)) {
      if (link.start == original || link.end == original) {
        relationships.add(
            new Link(
                link.start == original ? twin : link.start,
                link.end == original ? twin : link.end,
                link.type,
                true));
      }
    }
    // Joined one way only, the two are twins for some patterns and not for others.
    int joins = random.nextInt(4);
    if (joins >= 2) {
      relationships.add(new Link(original, twin, 0, true));
    }
    if (joins == 3) {
      relationships.add(new Link(twin, original, 0, true));
    }
  }

  private void drawPattern() {
    int size = 1 + random.nextInt(nodeLabels.size() > 8 && labelCount < 3 ? 5 : 6);
    for (int vertex = 0; vertex < size; vertex++) {
      Link previous = edges.isEmpty() ? null : edges.get(edges.size() - 1);
      if (previous != null && previous.end == vertex - 1 && random.nextInt(3) == 0) {
        vertexLabels.add(vertexLabels.get(vertex - 1));
        edges.add(new Link(previous.start, vertex, previous.type, previous.directed));
      } else {
        vertexLabels.add(random.nextInt(labelCount + 1) - 1);
        if (vertex > 0 && random.nextInt(8) > 0) {
          addEdge(random.nextInt(vertex), vertex);
        }
      }
    }
    for (int extra = random.nextInt(random.nextInt(3) == 0 ? 8 : 3); extra > 0; extra--) {
      addEdge(random.nextInt(size), random.nextInt(size));
    }
  }

  private void addEdge(int start, int end) {
    edges.add(
        new Link(
            start,
            end,
            plain ? -1 : random.nextInt(TYPES + 1) - 1,
            !plain && random.nextBoolean()));
  }

  private void drawOrderings() {
    for (int vertex = 1; vertex < orderedAfter.length; vertex++) {
      int lower = random.nextBoolean() ? vertex - 1 : random.nextInt(vertex);
      if (vertexLabels.get(lower).equals(vertexLabels.get(vertex)) && random.nextInt(4) > 0) {
        orderedAfter[vertex] = lower;
      }
    }
  }

  private void drawCondition() {
    int[] read =
        edges.isEmpty()
            ? new int[0]
            : random.ints(random.nextInt(3), 0, edges.size()).distinct().toArray();
    IntStream ends =
        Arrays.stream(read)
            .flatMap(edge -> IntStream.of(edges.get(edge).start, edges.get(edge).end));
    int[] vertices =
        IntStream.concat(ends, random.ints(random.nextInt(3), 0, vertexLabels.size()))
            .distinct()
            .sorted()
            .toArray();
    List<Element> elements =
        Stream.concat(
                Arrays.stream(vertices).mapToObj(Element::node),
                Arrays.stream(read).mapToObj(Element::relationship))
            .toList();
    long salt = random.nextLong();
    if (!elements.isEmpty()) {
      conditions.add(Constraint.of("", elements, 1, binding -> holds(elements, salt, binding)));
    }
  }

  /** Holds for about two thirds of all tuples. */
  private static boolean holds(List<Element> elements, long salt, Binding binding) {
    long hash = salt;
    for (Element element : elements) {
      hash = (hash + binding.slots(element.isNode())[element.index()]) * 0x9E3779B97F4A7C15L;
    }
    return (hash >>> 40) % 3 != 0;
  }
}
