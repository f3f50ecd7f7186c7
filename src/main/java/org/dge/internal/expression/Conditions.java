package org.dge.internal.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.dge.internal.engine.sets.query.Condition;
import org.dge.internal.engine.walk.Check;
import org.dge.internal.engine.walk.Fold;
import org.dge.internal.engine.walk.Inequality;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.NodeLookup;
import org.dge.internal.problem.NodeScreen;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/**
 * A pattern's conditions, compiled for one call. It decides where each runs: in the engine, in
 * Cypher for each node or relationship beforehand, or in Cypher on whole matches afterwards.
 */
public final class Conditions {
  private static final int FEW_NODES = 64;

  private final Environment environment;
  private final Compiler.Shared shared = new Compiler.Shared(this::on);
  private final Map<Element, List<Expr>> byElement = new LinkedHashMap<>();
  private final List<CompiledCondition> compiled = new ArrayList<>();
  private final List<CompiledCondition> screening = new ArrayList<>();
  private final List<LateCondition> late = new ArrayList<>();
  private final AtomicBoolean anyError = new AtomicBoolean();
  private boolean satisfiable = true;

  /** What the walk needs of the conditions. */
  public record ForWalk(List<Check> checks, List<Fold> folds) {}

  public Conditions(Environment environment) {
    this.environment = environment;
    Constants constants = new Constants(environment);
    List<Expr> others = new ArrayList<>();
    List<Expr> parts = new ArrayList<>();
    for (Expr written : environment.pattern().conditions()) {
      parts.addAll(Conjuncts.of(constants.fold(written)));
      environment.meter().tick(256);
    }
    for (Expr condition : parts) {
      Set<Element> elements = condition.elements();
      boolean alone = elements.size() == 1 && !condition.readsLists() && !condition.isRandom();
      (alone
              ? byElement.computeIfAbsent(elements.iterator().next(), unused -> new ArrayList<>())
              : others)
          .add(condition);
      environment.meter().tick(256);
    }
    byElement.forEach(this::compileOwn);
    others.forEach(this::compileShared);
  }

  /** False if a condition that reads no element does not hold. */
  public boolean isSatisfiable() {
    return satisfiable;
  }

  /** The vertices of the conditions that compare several elements by their properties. */
  public int tiedVertices() {
    return (int)
        compiled.stream()
            .filter(
                condition -> condition.elements().size() > 1 && !condition.properties().isEmpty())
            .filter(
                condition ->
                    condition.edges().length > 0
                        || condition
                            .expr()
                            .has(
                                part ->
                                    part.as(Operator.LESS) != null
                                        || part.as(Operator.AT_MOST) != null))
            .flatMapToInt(condition -> Arrays.stream(condition.vertices()))
            .distinct()
            .count();
  }

  public boolean readRelationships() {
    return compiled.stream().anyMatch(condition -> condition.edges().length > 0);
  }

  /** Whether Cypher computes values for single elements, of which the filter leaves fewest. */
  public boolean delegateValues() {
    return compiled.stream().anyMatch(CompiledCondition::needsReadAhead);
  }

  /** Whether each condition reads one element. */
  public boolean areLocal() {
    return late.isEmpty()
        && compiled.stream().allMatch(condition -> condition.elements().size() == 1);
  }

  public List<NodeLookup> openLookups(int vertex) {
    return byElement.isEmpty() ? List.of() : IndexLookup.open(environment, vertex, this::on);
  }

  /** The conditions on a vertex alone. */
  public List<NodeScreen> screens(int vertex) {
    List<NodeScreen> screens = new ArrayList<>(0);
    for (CompiledCondition condition : compiled) {
      if (isScreen(condition) && condition.vertices()[0] == vertex) {
        screens.add(nodes -> screen(condition, vertex, nodes));
      }
    }
    return screens;
  }

  /** The conditions that read a relationship or several nodes. */
  public List<Condition> forQuery() {
    compiled.forEach(CompiledCondition::specialise);
    return List.copyOf(unscreened());
  }

  /** Has Cypher compute, in bulk, what the filter is about to ask. */
  public void readAheadForFilter(Domains domains) {
    List<CompiledCondition> early =
        unscreened().stream().filter(condition -> condition.vertices().length <= 2).toList();
    new ReadAhead(environment.pattern(), early).loadDelegated(domains);
    early.forEach(CompiledCondition::specialise);
  }

  /** Loads all that the search will ask. */
  public void readAheadForSearch(Domains domains) {
    new ReadAhead(environment.pattern(), unscreened()).loadAll(steps -> domains);
  }

  /** Loads all that the walk will ask. {@code within} is as for {@link ReadAhead#loadAll}. */
  public ForWalk forWalk(LongFunction<@Nullable Domains> within) {
    new ReadAhead(environment.pattern(), compiled).loadAll(within);
    ForWalk walk = new ForWalk(new ArrayList<>(), new ArrayList<>());
    for (CompiledCondition condition : compiled) {
      Fold fold =
          condition.readsLists()
              ? CarriedReduction.of(
                  condition, environment, new Compiler(environment, shared, false))
              : null;
      if (fold == null) {
        walk.checks.add(condition);
      } else {
        walk.folds.add(fold);
      }
    }
    return walk;
  }

  /** After {@link #forWalk}: what the conditions say about the order of keys. */
  public List<Inequality> inequalities() {
    return compiled.stream().flatMap(condition -> condition.findInequalities().stream()).toList();
  }

  /**
   * Makes the {@link DerivedColumns} that pay on a walk of so many steps. Returns whether there are
   * any, and so perhaps more {@link #inequalities}.
   */
  public boolean deriveColumns(double walkSteps) {
    boolean any = false;
    for (CompiledCondition condition : compiled) {
      any |= condition.deriveColumns(walkSteps);
    }
    return any;
  }

  /** Has Cypher check every expression that it has not run yet. */
  public void validate() {
    compiled.forEach(condition -> condition.delegated().forEach(ElementValues::validate));
    late.forEach(LateCondition::validate);
  }

  /** Whether some conditions are left for {@link #testLate}. */
  public boolean areLate() {
    return !late.isEmpty();
  }

  /** Whether the choice among parallel relationships can matter to those. */
  public boolean lateReadRelationships() {
    return late.stream()
        .anyMatch(
            condition ->
                condition.expr().readsLists()
                    || condition.expr().elements().stream().anyMatch(element -> !element.isNode()));
  }

  /** Takes the matches that fail out of {@code passing}. Only the caller's thread may ask. */
  public void testLate(List<Binding> matches, BitSet passing) {
    LateCondition.testAll(late, matches, passing);
  }

  /** Whether any condition has failed with an error so far. */
  public boolean sawError() {
    return anyError.get();
  }

  /** Throws if a condition fails with an error on this complete match. */
  public void verify(Binding match) {
    if (sawError()) {
      compiled.forEach(condition -> condition.verify(match));
      screening.forEach(condition -> condition.verify(match));
    }
  }

  /** Each condition's text, and where it runs. */
  public List<Map<String, Object>> describe(Set<Inequality.Key> sought) {
    PlainWriter writer = new PlainWriter(environment.pattern());
    List<Map<String, Object>> rows = new ArrayList<>();
    compiled.forEach(
        condition ->
            rows.add(
                Map.of(
                    "condition",
                    writer.describe(condition.expr()),
                    "runs",
                    condition.place(sought))));
    late.forEach(
        condition ->
            rows.add(
                Map.of(
                    "condition",
                    writer.describe(condition.expr()),
                    "runs",
                    "Cypher, on whole matches")));
    return rows;
  }

  /** The value of a row's entry. */
  public Function<Binding, AnyValue> output(Expr value) {
    return new Compiler(environment, shared, true).compile(value)::evaluate;
  }

  private List<Expr> on(Element element) {
    return byElement.getOrDefault(element, List.of());
  }

  private static boolean isScreen(CompiledCondition condition) {
    return condition.elements().size() == 1
        && condition.elements().get(0).isNode()
        && condition.elements().get(0).isFixed();
  }

  private List<CompiledCondition> unscreened() {
    return compiled.stream().filter(condition -> !isScreen(condition)).toList();
  }

  private int[] screen(CompiledCondition kept, int vertex, int[] nodes) {
    kept.properties().forEach(read -> read.source().expect(nodes.length));
    kept.delegated().forEach(values -> values.load(nodes));
    kept.specialise();
    CompiledCondition condition = kept;
    if (kept.properties().stream().anyMatch(read -> !read.source().hasColumn())
        && nodes.length > FEW_NODES) {
      // So many values that did not make a column are not worth keeping, and may be large.
      condition = compile(kept.expr(), new Compiler(environment, shared, true));
      screening.add(condition);
    }
    Binding binding = environment.layout().newBinding(environment.meter());
    int count = 0;
    for (int node : nodes) {
      binding.nodes[vertex] = node;
      nodes[count] = node;
      count += condition.holds(binding) ? 1 : 0;
      environment.meter().tick(16);
    }
    return Arrays.copyOf(nodes, count);
  }

  private void compileOwn(Element element, List<Expr> conditions) {
    List<Expr> foreign = new ArrayList<>();
    for (Expr condition : conditions) {
      try {
        if (condition.has(Expr.Foreign.class::isInstance)) {
          throw new Unsupported();
        }
        compiled.add(compile(condition, new Compiler(environment, shared, false)));
      } catch (Unsupported left) {
        foreign.add(condition);
      }
    }
    if (!environment.asksCypherEarly()) {
      foreign.forEach(condition -> late.add(new LateCondition(environment, condition)));
    } else if (!foreign.isEmpty()) {
      Compiler compiler = new Compiler(environment, shared, false);
      Expr all = foreign.size() == 1 ? foreign.get(0) : Expr.of(Operator.AND, foreign);
      keep(
          new CompiledCondition(
              environment, all, compiler.delegate(element, null), compiler, anyError));
    }
  }

  private void compileShared(Expr expr) {
    try {
      CompiledCondition condition = compile(expr, new Compiler(environment, shared, false));
      if (condition.elements().isEmpty() && !condition.readsLists()) {
        satisfiable &=
            condition.holdsStrictly(environment.layout().newBinding(environment.meter()));
      } else {
        keep(condition);
      }
    } catch (Unsupported foreign) {
      late.add(new LateCondition(environment, expr));
    }
  }

  /**
   * The filter tests loops before it has any candidates that Cypher's values could be loaded for.
   */
  private void keep(CompiledCondition condition) {
    if (condition.needsReadAhead()
        && condition.edges().length > 0
        && condition.vertices().length == 1) {
      late.add(new LateCondition(environment, condition.expr()));
    } else {
      compiled.add(condition);
    }
  }

  private CompiledCondition compile(Expr expr, Compiler compiler) {
    return new CompiledCondition(environment, expr, compiler.compile(expr), compiler, anyError);
  }
}
