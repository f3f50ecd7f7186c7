package org.dge.internal.expression;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.dge.internal.column.Column;
import org.dge.internal.control.DgeException;
import org.dge.internal.expression.bounds.ColumnFacts;
import org.dge.internal.expression.bounds.Inequalities;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.ElementValues;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.expression.compile.PlainWriter;
import org.dge.internal.expression.compile.Primitives;
import org.dge.internal.expression.evaluate.Cost;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Operations;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Fold;
import org.dge.internal.problem.Inequality;
import org.jspecify.annotations.Nullable;

/**
 * One condition that the search tests itself.
 *
 * <p>The filter and the search test elements that end up in no match, and an error on one of those
 * must not fail the call. So a failing condition passes for now, and {@link #verify} raises the
 * error only for a complete match.
 */
final class CompiledCondition implements Constraint {
  private static final double UNKNOWN_SHARE = 0.5;
  private static final double EQUAL_SHARE = 0.1;
  private static final int FEW_NODES = 64;

  private final Environment environment;
  private final Expr expr;
  private final List<Element> elements;
  private final boolean readsLists;
  private final Evaluator evaluator;
  private final Compiler compiler;
  private final AtomicBoolean anyError;
  private volatile boolean sawError;

  /** The nodes on which it failed, if it has screened them without keeping their values. */
  private @Nullable IntSet failedNodes;

  // What follows from the columns that there were at the last refresh.
  private int columnsSeen = -1;
  private Primitives.@Nullable Test primitive;
  private Inequalities.@Nullable Found found;
  private @Nullable Fold fold;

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
    this.readsLists = expr.readsLists();
    this.evaluator = evaluator;
    this.compiler = compiler;
    this.anyError = anyError;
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

  /** Takes note of what has been loaded. Returns whether a plan could now differ. */
  boolean refresh() {
    Fold before = fold;
    fold = readsLists ? CarriedReduction.of(this, environment, compiler.another(false)) : null;
    int columns = environment.properties().columnCount();
    boolean changed = columns != columnsSeen;
    if (changed) {
      columnsSeen = columns;
      found = null;
      primitive =
          needsCypher() || !environment.tuning().uses(Evaluation.PRIMITIVES)
              ? null
              : new Primitives(environment).compile(onFullColumns().unscoped());
    }
    boolean foldChanged =
        (before != null && fold != null)
            ? before.isExact() != fold.isExact()
            : (before != null || fold != null);
    return changed || foldChanged;
  }

  /** The condition without its tests for values that are never missing. */
  Expr onFullColumns() {
    return ColumnFacts.simplify(expr, environment);
  }

  /** What evaluates it. */
  String evaluatedBy() {
    if (needsCypher()) {
      return elements.size() == 1 ? "Cypher, for each element" : "engine, on values from Cypher";
    }
    return primitive != null ? "primitive" : "engine";
  }

  @Override
  public String describe() {
    return new PlainWriter(environment.pattern()).describe(expr);
  }

  @Override
  public List<Element> reads() {
    return elements;
  }

  @Override
  public Whole readsWhole() {
    return readsLists ? Whole.NODES_AND_RELATIONSHIPS : Whole.NOTHING;
  }

  @Override
  public List<Inequality> bounds() {
    return found().inequalities();
  }

  @Override
  public boolean equalsItsBounds() {
    return found().saysAll();
  }

  @Override
  public @Nullable Trend trend() {
    Expr test = expr.unscoped();
    Inequality.Key low =
        test.as(Operator.LESS) == null && test.as(Operator.AT_MOST) == null
            ? null
            : environment.keyOf(test.parts().get(0));
    Inequality.Key high = low == null ? null : environment.keyOf(test.parts().get(1));
    if (low == null
        || high == null
        || elements.size() != 2
        || !low.column().equals(high.column())
        || !elements.stream().allMatch(element -> element.isPaired() && !element.isNode())) {
      return null;
    }
    Column.Facts facts = low.column().column().facts();
    // Zeros have signs, and at one instant, Cypher orders times by their zones.
    boolean hasTies =
        low.column().column().kind() == Column.Kind.FLOAT
            ? facts.least() <= 0 && facts.most() >= 0
            : facts.tags() == null || facts.tags().size() > 1;
    return facts.strays() || Math.max(-facts.least(), facts.most()) >= 0x1p63 || hasTies
        ? null
        : new Trend(
            low.column().column(),
            low.element().role() == Element.Role.EARLIER,
            test.as(Operator.LESS) != null);
  }

  @Override
  public @Nullable Fold fold() {
    return fold;
  }

  @Override
  public @Nullable Edge absentEdge() {
    return expr.as(Operator.NOT) != null
            && expr.parts().get(0) instanceof Expr.Connected link
            && link.isOneHop()
            && elements.size() == 2
        ? Edge.of(
            link.start().index(),
            link.end().index(),
            environment.types().table(link.types(), environment.graph()),
            link.directed())
        : null;
  }

  @Override
  public boolean needsLoading() {
    for (Compiler.PropertyRead read : properties()) {
      if (!read.source().hasColumn()) {
        return true;
      }
    }
    return needsCypher();
  }

  @Override
  public boolean needsCypher() {
    return !delegated().isEmpty();
  }

  @Override
  public double guess() {
    if (elements.size() == 1 && !needsLoading() && !expr.has(Expr.Connected.class::isInstance)) {
      return Double.NaN;
    }
    // The planner samples inequalities itself.
    return !bounds().isEmpty() ? 1 : expr.as(Operator.EQUAL) != null ? EQUAL_SHARE : UNKNOWN_SHARE;
  }

  @Override
  public boolean holds(Binding binding) {
    int answer = primitive == null ? Primitives.UNSURE : primitive.test(binding);
    return answer == Primitives.UNSURE
        ? holdsInGeneral(evaluator, binding, this::noteError)
        : answer == 1;
  }

  @Override
  public boolean wouldHold(Binding binding) {
    int answer = primitive == null ? Primitives.UNSURE : primitive.test(binding);
    return answer == Primitives.UNSURE ? holdsInGeneral(evaluator, binding, () -> {}) : answer == 1;
  }

  /** It loads what it needs of the nodes. */
  @Override
  public int[] retain(int[] nodes, Binding binding) {
    properties().forEach(read -> read.source().expect(nodes.length));
    delegated().forEach(values -> values.load(nodes));
    refresh();
    if (!needsLoading() || needsCypher() || nodes.length <= FEW_NODES) {
      return Constraint.super.retain(nodes, binding);
    }
    // So many values that did not make a column are not worth keeping, and may be large.
    Evaluator forgetful = compiler.another(true).compile(expr);
    IntSet failed = failedNodes == null ? new IntOpenHashSet() : failedNodes;
    failedNodes = failed;
    int vertex = elements.get(0).index();
    return Constraint.of(
            "",
            elements,
            1,
            probe ->
                holdsInGeneral(
                    forgetful,
                    probe,
                    () -> {
                      failed.add(probe.nodes[vertex]);
                      holds(probe);
                    }))
        .retain(nodes, binding);
  }

  void noteError() {
    sawError = true;
    anyError.set(true);
  }

  /** Throws if it fails with an error on this complete match. */
  void verify(Binding match) {
    if (sawError
        && (failedNodes == null || failedNodes.contains(match.nodes[elements.get(0).index()]))) {
      environment.layout().holdsThroughout(elements, match, this::holdsStrictly);
    }
  }

  boolean holdsStrictly(Binding binding) {
    try {
      return evaluate(evaluator, binding);
    } catch (ValueError error) {
      throw new DgeException(
          "The condition `"
              + Fields.shorten(describe())
              + "` cannot be evaluated: "
              + error.getMessage());
    }
  }

  private Inequalities.Found found() {
    if (found == null) {
      Inequalities.Found all =
          needsCypher()
              ? Inequalities.Found.NOTHING
              : Inequalities.of(onFullColumns(), environment);
      // A path of one repetition is held to nothing that a condition on neighbours says of other
      // elements.
      List<Inequality> kept =
          elements.stream().noneMatch(Element::isPaired)
              ? all.inequalities()
              : all.inequalities().stream()
                  .filter(fact -> fact.keys().anyMatch(key -> key.element().isPaired()))
                  .toList();
      found =
          new Inequalities.Found(kept, all.saysAll() && kept.size() == all.inequalities().size());
    }
    return found;
  }

  private boolean holdsInGeneral(Evaluator general, Binding binding, Runnable onError) {
    try {
      return evaluate(general, binding);
    } catch (ValueError deferred) {
      onError.run();
      return true;
    }
  }

  private boolean evaluate(Evaluator general, Binding binding) {
    binding.meter.tick(expr.size());
    try {
      return Operations.isTrue(general.evaluate(binding));
    } catch (StackOverflowError tooDeep) {
      throw Cost.tooLarge();
    }
  }
}
