package org.dge.internal.expression;

import it.unimi.dsi.fastutil.ints.IntAVLTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.dge.internal.control.DgeException;
import org.dge.internal.engine.sets.query.Condition;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.engine.walk.Inequality;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.store.PropertyReader;
import org.jspecify.annotations.Nullable;

/**
 * One condition that the search tests itself.
 *
 * <p>The filter and the search test elements that end up in no match, and an error on one of those
 * must not fail the call. So a failing condition passes for now, and {@link #verify} raises the
 * error only for a complete match.
 */
final class CompiledCondition implements Condition, Check {
  private static final double UNKNOWN_SHARE = 0.5;
  private static final double EQUAL_SHARE = 0.1;

  private final Environment environment;
  private final Expr expr;
  private final List<Element> elements;
  private final Evaluator evaluator;
  private final Compiler compiler;
  private final AtomicBoolean anyError;
  private final int[] vertices;
  private final int[] edges;
  private Primitives.@Nullable Test primitive;
  private List<Inequality> inequalities = List.of();
  private volatile boolean sawError;

  /** {@code compiler} is the one that made the evaluator. {@code anyError} is set on an error. */
  CompiledCondition(
      Environment environment,
      Expr expr,
      Evaluator evaluator,
      Compiler compiler,
      AtomicBoolean anyError) {
    this.environment = environment;
    this.expr = expr;
    this.elements = List.copyOf(expr.elements());
    this.evaluator = evaluator;
    this.compiler = compiler;
    this.anyError = anyError;
    this.edges =
        elements.stream()
            .filter(element -> element.isFixed() && !element.isNode())
            .mapToInt(Element::index)
            .toArray();
    IntSortedSet read = new IntAVLTreeSet();
    elements.stream()
        .filter(element -> element.isFixed() && element.isNode())
        .forEach(node -> read.add(node.index()));
    for (int edge : edges) {
      read.add(environment.pattern().relationships().get(edge).start());
      read.add(environment.pattern().relationships().get(edge).end());
    }
    this.vertices = read.toIntArray();
  }

  Expr expr() {
    return expr;
  }

  List<Compiler.PropertyRead> properties() {
    return compiler.properties();
  }

  List<ElementValues> delegated() {
    return compiler.delegated();
  }

  /** Compiles primitive code, if the columns that have come by now allow it. */
  void specialise() {
    if (primitive == null && delegated().isEmpty()) {
      primitive = new Primitives(environment).compile(onFullColumns());
    }
  }

  List<Inequality> findInequalities() {
    boolean onNeighbours = elements.stream().anyMatch(Element::isPaired);
    inequalities =
        !delegated().isEmpty()
            ? List.of()
            : Inequalities.of(onFullColumns(), environment).stream()
                .filter(
                    fact -> !onNeighbours || fact.keys().anyMatch(key -> key.element().isPaired()))
                .toList();
    return inequalities;
  }

  /** Returns whether it has any derived column. */
  boolean deriveColumns(double walkSteps) {
    if (!delegated().isEmpty()
        || !environment.derived().derive(onFullColumns(), walkSteps, environment)) {
      return false;
    }
    primitive = null;
    specialise();
    return true;
  }

  /** The condition without its tests for values that are never missing. */
  private Expr onFullColumns() {
    Predicate<Expr> neverHolds =
        part -> {
          PropertyReader.Source source =
              part.as(Operator.IS_NULL) == null ? null : environment.columnOf(part.parts().get(0));
          return source != null && source.column().isFull();
        };
    return expr.has(neverHolds)
        ? expr.rewrite(
            part -> neverHolds.test(part) ? Expr.Constant.FALSE : Simplifier.simplify(part))
        : expr;
  }

  /** Where it runs, given the keys that the search seeks by. */
  String place(Set<Inequality.Key> sought) {
    if (!delegated().isEmpty()) {
      return elements.size() == 1 ? "Cypher, for each element" : "engine, on values from Cypher";
    }
    boolean seeks = inequalities.stream().flatMap(Inequality::keys).anyMatch(sought::contains);
    return seeks
        ? "seek"
        : primitive != null ? "primitive" : readsLists() ? "engine, on whole matches" : "engine";
  }

  @Override
  public List<Element> elements() {
    return elements;
  }

  @Override
  public int[] vertices() {
    return vertices;
  }

  @Override
  public int[] edges() {
    return edges;
  }

  @Override
  public boolean readsLists() {
    return expr.readsLists();
  }

  @Override
  public @Nullable Edge absentEdge() {
    return expr.as(Operator.NOT) != null
            && expr.parts().get(0) instanceof Expr.Connected link
            && link.isOneHop()
            && vertices.length == 2
        ? Edge.of(
            link.start().index(),
            link.end().index(),
            environment.types().table(link.types(), environment.graph()),
            link.directed())
        : null;
  }

  @Override
  public boolean needsReadAhead() {
    return !delegated().isEmpty();
  }

  @Override
  public double guess() {
    boolean cheap =
        delegated().isEmpty()
            && properties().stream().allMatch(read -> read.source().hasColumn())
            && !expr.has(Expr.Connected.class::isInstance);
    if (cheap && elements.size() == 1) {
      return Double.NaN;
    }
    // The planner samples inequalities itself.
    return !inequalities.isEmpty()
        ? 1
        : expr.as(Operator.EQUAL) != null ? EQUAL_SHARE : UNKNOWN_SHARE;
  }

  @Override
  public boolean holds(Binding binding) {
    int answer = primitive == null ? Primitives.UNSURE : primitive.test(binding);
    return answer == Primitives.UNSURE ? holdsInGeneral(binding, true) : answer == 1;
  }

  @Override
  public boolean wouldHold(Binding binding) {
    int answer = primitive == null ? Primitives.UNSURE : primitive.test(binding);
    return answer == Primitives.UNSURE ? holdsInGeneral(binding, false) : answer == 1;
  }

  void noteError() {
    sawError = true;
    anyError.set(true);
  }

  /** Throws if it fails with an error on this complete match. */
  void verify(Binding match) {
    if (sawError) {
      environment.layout().holdsThroughout(elements, match, this::holdsStrictly);
    }
  }

  boolean holdsStrictly(Binding binding) {
    try {
      return evaluate(binding);
    } catch (ValueError error) {
      throw new DgeException(
          "The condition `"
              + Fields.shorten(new PlainWriter(environment.pattern()).describe(expr))
              + "` cannot be evaluated: "
              + error.getMessage());
    }
  }

  private boolean holdsInGeneral(Binding binding, boolean counts) {
    try {
      return evaluate(binding);
    } catch (ValueError deferred) {
      if (counts) {
        noteError();
      }
      return true;
    }
  }

  private boolean evaluate(Binding binding) {
    binding.meter.tick(expr.size());
    try {
      return Operations.isTrue(evaluator.evaluate(binding));
    } catch (StackOverflowError tooDeep) {
      throw Cost.tooLarge();
    }
  }
}
