package org.dge.internal.resolve;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.dge.internal.control.Phase;
import org.dge.internal.expression.Conditions;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.NodeLookup;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Touching;
import org.dge.internal.problem.Vertex;
import org.dge.internal.store.kernel.Labels;
import org.dge.internal.store.kernel.Names;
import org.jspecify.annotations.Nullable;

/**
 * One of a pattern's variants as a {@link Problem}, with what is left to test on its complete
 * matches.
 */
public final class Variant {
  /** Each gives some of what a match must satisfy. A new kind of constraint needs a line here. */
  private static final List<Function<Variant, List<Constraint>>> REQUIREMENTS =
      List.of(
          Shard::constraints,
          variant -> variant.distinctness().constraints(),
          variant -> variant.conditions.constraints(),
          Variant::induced,
          Variant::touches,
          variant -> variant.request.more().apply(variant));

  private final Pattern pattern;
  private final Request request;
  private final Conditions conditions;
  private final Map<Integer, LongSet> bound;
  private final int[] grouped;
  private final Map<Form, Edge> tables = new HashMap<>();
  private final Problem shape;
  private final Distinctness distinctness;
  private final Problem problem;

  private record Form(LabelExpr types, boolean directed) {}

  /** {@code alone} says that no other variant can have a match of the same shape. */
  public Variant(Pattern pattern, Request request, boolean alone) {
    request.meter().guard().enterPhase(Phase.COMPILING);
    this.pattern = pattern;
    this.request = request;
    this.conditions = new Conditions(pattern, request.sources());
    this.bound = request.bindings().on(pattern);
    this.grouped =
        request.grouped().stream()
            .mapToInt(key -> requireNonNull(pattern.vertexByKey().get(key)))
            .toArray();
    this.shape = resolveShape();
    this.distinctness = Distinctness.of(this, alone);
    List<Constraint> required = new ArrayList<>();
    REQUIREMENTS.forEach(requirement -> required.addAll(requirement.apply(this)));
    this.problem = shape.with(shape.vertices(), required);
  }

  public Pattern pattern() {
    return pattern;
  }

  public Request request() {
    return request;
  }

  public Problem problem() {
    return problem;
  }

  /** The matches that first touch at a place, or with -1, all. */
  public Problem problem(int place) {
    return place < 0 ? problem : requireNonNull(touching()).firstAt(place, problem);
  }

  public @Nullable Touching touching() {
    return problem.find(Touching.class);
  }

  public Conditions conditions() {
    return conditions;
  }

  public Distinctness distinctness() {
    return distinctness;
  }

  /**
   * False if a condition that reads no variable, or the bounds of a length, rule out every match.
   */
  public boolean isSatisfiable() {
    return conditions.isSatisfiable()
        && pattern.repeats().stream().allMatch(repeat -> repeat.min() <= repeat.max());
  }

  /** The vertices of the variables that the call groups by. */
  public int[] grouped() {
    return grouped;
  }

  /** Equal for vertices that the call's arguments treat alike. */
  public Object mark(int vertex) {
    return List.of(groupMark(vertex), Optional.ofNullable(bound.get(vertex)));
  }

  /** The vertex if the call groups by it, and else -1. */
  int groupMark(int vertex) {
    return Arrays.stream(grouped).filter(one -> one == vertex).findAny().orElse(-1);
  }

  Set<Integer> boundVertices() {
    return bound.keySet();
  }

  /** The problem before anything is required of it. */
  public Problem shape() {
    return shape;
  }

  private Problem resolveShape() {
    List<Vertex> vertices = new ArrayList<>();
    for (Pattern.Node node : pattern.nodes()) {
      int vertex = vertices.size();
      LongSet ids = bound.get(vertex);
      vertices.add(
          vertex(
              node,
              ids == null ? null : request.graph().findAll(ids),
              () -> conditions.openLookups(vertex)));
    }
    List<Problem.Repeat> repeats = new ArrayList<>();
    for (Pattern.Repeat repeat : pattern.repeats()) {
      repeats.add(
          new Problem.Repeat(
              repeat.left(),
              repeat.right(),
              repeat.min(),
              repeat.max(),
              repeat.nodes().stream().map(node -> vertex(node, null, List::of)).toList(),
              edges(repeat.relationships())));
    }
    return new Problem(
        request.graph(),
        pattern.layout(),
        vertices,
        edges(pattern.relationships()),
        repeats,
        List.of());
  }

  private List<Constraint> touches() {
    Elements given = request.bindings().touching();
    return given == null
        ? List.of()
        : List.of(
            new Touching(
                shape,
                request.graph().findAll(given.nodes()),
                given.seeds(request.graph(), request.meter()),
                request.meter()));
  }

  private List<Constraint> induced() {
    return request.options().induced()
        ? List.of(new Induced(shape, table(new Form(LabelExpr.UNRESTRICTED, false)).fromStart()))
        : List.of();
  }

  private Vertex vertex(
      Pattern.Node node, int @Nullable [] only, Supplier<List<NodeLookup>> lookups) {
    Names names = request.sources().names();
    int[] accepted = Labels.acceptedSets(node.labels(), request.graph(), names);
    request.meter().reserve((long) accepted.length * Integer.BYTES);
    request.meter().tick(request.graph().labelSets().count());
    return new Vertex(accepted, Labels.requiredLabels(node.labels(), names), only, lookups);
  }

  private List<Edge> edges(List<Pattern.Relationship> relationships) {
    List<Edge> resolved = new ArrayList<>();
    for (Pattern.Relationship relationship : relationships) {
      Edge alike = table(new Form(relationship.types(), relationship.directed()));
      resolved.add(
          new Edge(relationship.start(), relationship.end(), alike.fromStart(), alike.fromEnd()));
      request.meter().tick(request.graph().traits().kindCount());
    }
    return resolved;
  }

  private Edge table(Form form) {
    return tables.computeIfAbsent(
        form,
        unused -> {
          request.meter().reserve(2L * request.graph().traits().kindCount());
          return Edge.of(
              0, 0, request.sources().types().table(form.types, request.graph()), form.directed);
        });
  }
}
