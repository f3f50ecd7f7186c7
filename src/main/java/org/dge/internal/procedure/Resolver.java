package org.dge.internal.procedure;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dge.internal.condition.Conditions;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.Binding;
import org.dge.internal.query.Condition;
import org.dge.internal.query.Edge;
import org.dge.internal.query.NodeScreen;
import org.dge.internal.query.Query;
import org.dge.internal.query.Vertex;
import org.dge.internal.store.Labels;
import org.dge.internal.store.Names;
import org.dge.internal.store.Needs;
import org.dge.internal.store.Scope;
import org.dge.internal.store.Types;
import org.dge.internal.symmetry.Symmetries;
import org.jspecify.annotations.Nullable;

/** Says what part of the database a call needs, and then puts the call in that graph's terms. */
record Resolver(
    Pattern pattern, Options options, Bindings bindings, Names names, Types types, Meter meter) {
  private record Shape(LabelExpr types, boolean directed) {}

  Needs needs() {
    return new Needs(new Scope(typesNeeded(), labelsOfLoneNodes()), labelsRead(), this::vicinity);
  }

  private @Nullable Set<Integer> labelsRead() {
    List<LabelExpr> tests = new ArrayList<>();
    pattern.nodes().forEach(node -> tests.add(node.labels()));
    pattern
        .conditions()
        .forEach(
            condition ->
                condition.walk(
                    part -> {
                      if (part instanceof Expr.HasLabels test) {
                        tests.add(test.labels());
                      }
                    }));
    Set<String> read = new HashSet<>();
    if (!tests.stream().allMatch(test -> test.addNamesTo(read))) {
      return null;
    }
    return read.stream().map(names::label).filter(label -> label >= 0).collect(Collectors.toSet());
  }

  private Needs.@Nullable Vicinity vicinity() {
    LongSet centres = new LongOpenHashSet();
    int size = pattern.nodes().size();
    long[] distance = new long[size];
    for (int vertex = 0; vertex < size; vertex++) {
      distance[vertex] = bindings.isBound(vertex) ? 0 : size;
      centres.addAll(bindings.ids(vertex));
    }
    for (int round = 1; round < size; round++) {
      for (Pattern.Relationship link : pattern.relationships()) {
        distance[link.start()] = Math.min(distance[link.start()], distance[link.end()] + 1);
        distance[link.end()] = Math.min(distance[link.end()], distance[link.start()] + 1);
      }
    }
    long farthest = Arrays.stream(distance).max().orElse(0);
    return farthest == size ? null : new Needs.Vicinity(centres, farthest + 1);
  }

  Query query(Graph graph, Conditions conditions) {
    List<Condition> tests = new ArrayList<>(conditions.forQuery());
    int[] orderedAfter = new int[pattern.nodes().size()];
    Arrays.fill(orderedAfter, -1);
    if (options.distinct()) {
      meter.guard().enterPhase("finding the pattern's symmetries");
      int[] orderings = Symmetries.orderedAfter(pattern, bindings::identity, meter);
      // Shards must agree on which of the symmetric matches to keep, so they go by store id.
      if (options.shard() == null || graph.traits().idsAscend()) {
        orderedAfter = orderings;
      } else {
        addIdOrders(orderings, graph, tests);
      }
    }
    boolean[] inducedKinds =
        options.induced()
            ? Edge.of(0, 0, types.table(LabelExpr.UNRESTRICTED, graph), false).fromStart()
            : null;
    return new Query(
        graph, vertices(graph, conditions), edges(graph), tests, inducedKinds, orderedAfter);
  }

  private @Nullable Set<Integer> typesNeeded() {
    Set<LabelExpr> expressions = new HashSet<>();
    pattern.relationships().forEach(relationship -> expressions.add(relationship.types()));
    for (Expr condition : pattern.conditions()) {
      condition.walk(
          part -> {
            if (part instanceof Expr.Connected connected) {
              expressions.add(connected.types());
            }
          });
    }
    if (options.induced()) {
      expressions.add(LabelExpr.UNRESTRICTED);
    }
    Set<Integer> needed = new HashSet<>();
    for (LabelExpr expression : expressions) {
      Set<Integer> accepted = types.accepted(expression);
      if (accepted == null) {
        return null;
      }
      needed.addAll(accepted);
      meter.tick(256);
    }
    return needed;
  }

  /** Other nodes come into the snapshot with their relationships. */
  private @Nullable Set<Integer> labelsOfLoneNodes() {
    boolean[] linked = new boolean[pattern.nodes().size()];
    for (Pattern.Relationship relationship : pattern.relationships()) {
      linked[relationship.start()] = true;
      linked[relationship.end()] = true;
    }
    Set<Integer> needed = new HashSet<>();
    for (int vertex = 0; vertex < linked.length; vertex++) {
      List<String> cover =
          linked[vertex] ? List.of() : pattern.nodes().get(vertex).labels().cover();
      if (cover == null) {
        return null;
      }
      cover.forEach(label -> needed.add(names.label(label)));
    }
    needed.remove(-1);
    return needed;
  }

  private List<Vertex> vertices(Graph graph, Conditions conditions) {
    Shard shard = options.shard();
    int sharded = shard == null ? -1 : Shard.vertex(pattern, bindings);
    List<Vertex> vertices = new ArrayList<>();
    for (Pattern.Node node : pattern.nodes()) {
      int vertex = vertices.size();
      List<NodeScreen> screens = conditions.screens(vertex);
      if (shard != null && vertex == sharded) {
        screens = new ArrayList<>(screens);
        screens.add(0, shard.screen(graph));
      }
      int[] required = Labels.requiredLabels(node.labels(), names);
      int[] accepted = Labels.acceptedSets(node.labels(), graph, names);
      vertices.add(
          new Vertex(
              accepted,
              required,
              bindings.nodes(vertex, graph),
              screens,
              () -> conditions.openLookups(vertex)));
      meter.reserve((long) accepted.length * Integer.BYTES);
      meter.tick(graph.labelSets().count());
    }
    return vertices;
  }

  private List<Edge> edges(Graph graph) {
    Map<Shape, Edge> tables = new HashMap<>();
    List<Edge> edges = new ArrayList<>();
    for (Pattern.Relationship relationship : pattern.relationships()) {
      Edge alike =
          tables.computeIfAbsent(
              new Shape(relationship.types(), relationship.directed()),
              shape -> {
                meter.reserve(2L * graph.traits().kindCount());
                return Edge.of(0, 0, types.table(shape.types, graph), shape.directed);
              });
      edges.add(
          new Edge(relationship.start(), relationship.end(), alike.fromStart(), alike.fromEnd()));
      meter.tick(graph.traits().kindCount());
    }
    return edges;
  }

  private static void addIdOrders(int[] orderedAfter, Graph graph, List<Condition> tests) {
    for (int vertex = 0; vertex < orderedAfter.length; vertex++) {
      if (orderedAfter[vertex] >= 0) {
        tests.add(new IdOrder(graph, orderedAfter[vertex], vertex));
      }
    }
  }

  private record IdOrder(Graph graph, int lower, int higher) implements Condition {
    private static final int[] NO_EDGES = {};

    @Override
    public int[] vertices() {
      return new int[] {lower, higher};
    }

    @Override
    public int[] edges() {
      return NO_EDGES;
    }

    @Override
    public boolean holds(Binding binding) {
      return graph.id(binding.nodes[lower]) < graph.id(binding.nodes[higher]);
    }
  }
}
