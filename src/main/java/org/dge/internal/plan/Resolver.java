package org.dge.internal.plan;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.sets.query.Condition;
import org.dge.internal.engine.sets.query.Query;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.engine.walk.Planner;
import org.dge.internal.engine.walk.Reach;
import org.dge.internal.engine.walk.Starts;
import org.dge.internal.engine.walk.WalkPattern;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.expression.Conditions;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.NodeLookup;
import org.dge.internal.problem.NodeScreen;
import org.dge.internal.problem.Vertex;
import org.dge.internal.store.Labels;
import org.dge.internal.symmetry.Orderings;
import org.jspecify.annotations.Nullable;

/** Puts one variant of a pattern in a graph's terms. */
final class Resolver {
  private static final int[] NO_EDGES = {};

  private final Pattern pattern;
  private final Setting setting;
  private final Conditions conditions;
  private final Graph graph;
  private final Meter meter;
  private final Map<Integer, LongSet> bound;
  private final int[] grouped;
  private final Map<Form, Edge> tables = new HashMap<>();
  private final List<Vertex> vertices = new ArrayList<>();
  private final List<Edge> edges;

  private record Form(LabelExpr types, boolean directed) {}

  Resolver(Pattern pattern, Setting setting, Conditions conditions) {
    this.pattern = pattern;
    this.setting = setting;
    this.conditions = conditions;
    this.graph = setting.graph();
    this.meter = setting.meter();
    this.bound = setting.bindings().on(pattern);
    this.grouped =
        setting.grouped().isEmpty()
            ? new int[0]
            : setting.grouped().stream()
                .mapToInt(key -> requireNonNull(pattern.vertexByKey().get(key)))
                .toArray();
    for (Pattern.Node node : pattern.nodes()) {
      int vertex = vertices.size();
      vertices.add(
          vertex(
              node,
              boundNodes(vertex),
              conditions.screens(vertex),
              () -> conditions.openLookups(vertex)));
    }
    this.edges = edges(pattern.relationships());
  }

  Pattern pattern() {
    return pattern;
  }

  Setting setting() {
    return setting;
  }

  Conditions conditions() {
    return conditions;
  }

  Vertex vertex(int vertex) {
    return vertices.get(vertex);
  }

  /** The vertices of the variables that the call groups by. */
  int[] grouped() {
    return grouped;
  }

  /** The vertex if the call groups by it, and else -1. */
  int groupMark(int vertex) {
    return Arrays.stream(grouped).filter(one -> one == vertex).findAny().orElse(-1);
  }

  /** Equal for vertices that the call's arguments treat alike. */
  Object mark(int vertex) {
    return List.of(groupMark(vertex), Optional.ofNullable(bound.get(vertex)));
  }

  Query query(Orderings orderings) {
    List<Condition> tests = new ArrayList<>(conditions.forQuery());
    int[] after = orderings.after();
    for (int vertex = 0; !setting.ordersByNumber() && vertex < after.length; vertex++) {
      if (after[vertex] >= 0) {
        tests.add(new IdOrder(graph, after[vertex], vertex));
      }
    }
    List<Vertex> screened = new ArrayList<>(vertices);
    Shard shard = setting.options().shard();
    if (shard != null) {
      int cut = Shard.cutAt(pattern, bound.keySet()).index();
      screened.set(cut, vertices.get(cut).screenedFirstBy(shard.screen(graph)));
    }
    return new Query(
        graph,
        screened,
        edges,
        tests,
        inducedKinds(),
        setting.ordersByNumber() ? after : Orderings.none(after.length).after());
  }

  /** Loads all that the walk will read. */
  WalkPlan walk(List<Check> more) {
    List<WalkPattern.Repeat> repeats =
        pattern.repeats().stream()
            .map(
                repeat ->
                    new WalkPattern.Repeat(
                        repeat.left(),
                        repeat.right(),
                        repeat.min(),
                        repeat.max(),
                        repeat.nodes().stream()
                            .map(node -> vertex(node, null, List.of(), List::of))
                            .toList(),
                        edges(repeat.relationships())))
            .toList();
    WalkPattern walked =
        new WalkPattern(graph, pattern.layout(), vertices, edges, repeats, inducedKinds());
    Starts starts = new Starts(walked, meter);
    setting.enterPhase(Phase.READING_PROPERTIES);
    Conditions.ForWalk given =
        conditions.forWalk(budget -> Reach.within(walked, starts, budget, meter));
    List<Check> checks = new ArrayList<>(more);
    Shard shard = setting.options().shard();
    if (shard != null) {
      checks.add(shard.check(Shard.cutAt(pattern, bound.keySet()), walked.layout(), graph));
    }
    checks.addAll(given.checks());
    setting.enterPhase(Phase.PLANNING);
    Supplier<WalkPlan> planner =
        () -> Planner.plan(walked, starts, checks, given.folds(), conditions.inequalities(), meter);
    WalkPlan plan = planner.get();
    return conditions.deriveColumns(plan.cost()) ? planner.get() : plan;
  }

  private boolean @Nullable [] inducedKinds() {
    return setting.options().induced()
        ? table(new Form(LabelExpr.UNRESTRICTED, false)).fromStart()
        : null;
  }

  private int @Nullable [] boundNodes(int vertex) {
    LongSet ids = bound.get(vertex);
    return ids == null
        ? null
        : ids.longStream().mapToInt(graph::find).filter(node -> node >= 0).sorted().toArray();
  }

  private Vertex vertex(
      Pattern.Node node,
      int @Nullable [] only,
      List<NodeScreen> screens,
      Supplier<List<NodeLookup>> lookups) {
    int[] accepted = Labels.acceptedSets(node.labels(), graph, setting.names());
    meter.reserve((long) accepted.length * Integer.BYTES);
    meter.tick(graph.labelSets().count());
    return new Vertex(
        accepted, Labels.requiredLabels(node.labels(), setting.names()), only, screens, lookups);
  }

  private List<Edge> edges(List<Pattern.Relationship> relationships) {
    List<Edge> resolved = new ArrayList<>();
    for (Pattern.Relationship relationship : relationships) {
      Edge alike = table(new Form(relationship.types(), relationship.directed()));
      resolved.add(
          new Edge(relationship.start(), relationship.end(), alike.fromStart(), alike.fromEnd()));
      meter.tick(graph.traits().kindCount());
    }
    return resolved;
  }

  private Edge table(Form form) {
    return tables.computeIfAbsent(
        form,
        unused -> {
          meter.reserve(2L * graph.traits().kindCount());
          return Edge.of(0, 0, setting.types().table(form.types, graph), form.directed);
        });
  }

  private record IdOrder(Graph graph, int lower, int higher) implements Condition {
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
