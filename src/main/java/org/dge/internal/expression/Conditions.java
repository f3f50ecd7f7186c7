package org.dge.internal.expression;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.dge.internal.expression.bounds.Negations;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.ConditionLint;
import org.dge.internal.expression.compile.Constants;
import org.dge.internal.expression.compile.DerivedColumns;
import org.dge.internal.expression.compile.ElementValues;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.expression.compile.PlainWriter;
import org.dge.internal.expression.compile.Sources;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.NodeLookup;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/**
 * A pattern's conditions, compiled for one call. It decides where each runs: in the engine, in
 * Cypher for each node or relationship beforehand, or in Cypher on whole matches afterwards.
 */
public final class Conditions {
  private final Environment environment;
  private final Compiler.Shared shared = new Compiler.Shared(this::on);
  private final Map<Element, List<Expr>> byElement = new LinkedHashMap<>();
  private final List<Expr> folded = new ArrayList<>();
  private final List<CompiledCondition> compiled = new ArrayList<>();
  private final List<LateCondition> late = new ArrayList<>();
  private final AtomicBoolean anyError = new AtomicBoolean();
  private boolean satisfiable = true;

  /** A condition's text, what evaluates it, and its constraint unless it waits for Cypher. */
  public record Described(
      Expr expr, String text, String evaluatedBy, @Nullable Constraint constraint) {}

  public Conditions(Pattern pattern, Sources sources) {
    this.environment = new Environment(pattern, sources);
    Constants constants = new Constants(environment);
    List<Expr> others = new ArrayList<>();
    List<Expr> parts = new ArrayList<>();
    for (Expr written : environment.pattern().conditions()) {
      Expr whole = constants.fold(written);
      folded.add(whole);
      parts.addAll(
          sources.tuning().uses(Evaluation.NEGATIONS) ? Negations.split(whole) : List.of(whole));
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
    refresh();
  }

  /** False if a condition that reads no element does not hold. */
  public boolean isSatisfiable() {
    return satisfiable;
  }

  /** Those that the search tests itself. */
  public List<Constraint> constraints() {
    return List.copyOf(compiled);
  }

  public List<NodeLookup> openLookups(int vertex) {
    // An index would list nodes that a part of the graph lacks.
    return environment.graph().whole() == null
            || byElement.isEmpty()
            || !environment.tuning().uses(Evaluation.INDEXES)
        ? List.of()
        : IndexLookup.open(environment, vertex, this::on);
  }

  /** Has Cypher compute, in bulk, what the filter is about to ask. */
  public void loadForFilter(Domains domains) {
    new ReadAhead(
            environment,
            unscreened().stream()
                .filter(condition -> verticesOf(condition).cardinality() <= 2)
                .toList())
        .loadDelegated(domains);
    refresh();
  }

  /** Loads all that the search over sets will ask. */
  public void loadForSearch(Domains domains) {
    new ReadAhead(environment, unscreened()).loadAll(steps -> domains, false);
    refresh();
  }

  /**
   * Loads all that a walk of so many steps will ask, and the derived columns that pay. Returns
   * whether its plan could now differ. The other arguments are as for {@link ReadAhead#loadAll}.
   */
  public boolean loadForWalk(
      LongFunction<@Nullable Domains> within, double steps, boolean onlyColumns) {
    boolean lacks = compiled.stream().anyMatch(Constraint::needsLoading);
    if (lacks) {
      new ReadAhead(environment, compiled).loadAll(within, onlyColumns);
      if (refresh()) {
        return true;
      }
    }
    WholeGraph whole = environment.graph().whole();
    if (whole == null || !DerivedColumns.mayPay(steps, environment)) {
      return false;
    }
    compiled.stream()
        .filter(condition -> !condition.needsCypher())
        .forEach(
            condition ->
                environment
                    .derived()
                    .derive(
                        whole,
                        condition.onFullColumns().unscoped(),
                        steps,
                        onlyColumns,
                        environment));
    return refresh();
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
    }
  }

  public List<Described> describe() {
    PlainWriter writer = new PlainWriter(environment.pattern());
    return Stream.concat(
            compiled.stream()
                .map(
                    condition ->
                        new Described(
                            condition.expr(),
                            condition.describe(),
                            condition.evaluatedBy(),
                            condition)),
            late.stream()
                .map(
                    condition ->
                        new Described(
                            condition.expr(), writer.describe(condition.expr()), "Cypher", null)))
        .toList();
  }

  /**
   * Sentences about the conditions that cannot hold as they are written. {@code written} is this
   * pattern before any rewording.
   */
  public Set<String> doubts(Pattern written) {
    List<Expr> all =
        written.conditions().equals(environment.pattern().conditions())
            ? folded
            : written.conditions().stream().map(new Constants(environment)::fold).toList();
    return environment
        .properties()
        .loading(() -> new ConditionLint(environment).about(all, shared.fields));
  }

  /** Gets every column that the conditions read, and returns whether all could be had. */
  public boolean loadColumns() {
    environment
        .properties()
        .loadWhole(
            compiled.stream()
                .flatMap(condition -> condition.properties().stream())
                .map(Compiler.PropertyRead::source)
                .toList());
    refresh();
    return late.isEmpty() && compiled.stream().noneMatch(Constraint::needsLoading);
  }

  /** The value of a row's entry. */
  public Function<Binding, AnyValue> output(Expr value) {
    return new Compiler(environment, shared, true).compile(value)::evaluate;
  }

  private List<Expr> on(Element element) {
    return byElement.getOrDefault(element, List.of());
  }

  private boolean refresh() {
    boolean changed = false;
    for (CompiledCondition condition : compiled) {
      changed |= condition.refresh();
    }
    return changed;
  }

  /** The vertices that it reads, and the ends of the edges that it does. */
  private BitSet verticesOf(Constraint condition) {
    BitSet vertices = new BitSet();
    for (Element element : condition.reads()) {
      if (element.isFixed() && element.isNode()) {
        vertices.set(element.index());
      } else if (element.isFixed()) {
        vertices.set(environment.pattern().relationship(element).start());
        vertices.set(environment.pattern().relationship(element).end());
      }
    }
    return vertices;
  }

  /** A condition on one vertex alone loads its own values, as it screens the nodes. */
  private List<CompiledCondition> unscreened() {
    return compiled.stream()
        .filter(condition -> condition.reads().size() > 1 || condition.readsRelationships())
        .toList();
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
    if (!environment.tuning().uses(Evaluation.EARLY_CYPHER)) {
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
      if (condition.reads().isEmpty() && !expr.readsLists()) {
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
    if (condition.needsCypher()
        && condition.reads().stream().anyMatch(element -> element.isFixed() && !element.isNode())
        && verticesOf(condition).cardinality() == 1) {
      late.add(new LateCondition(environment, condition.expr()));
    } else {
      compiled.add(condition);
    }
  }

  private CompiledCondition compile(Expr expr, Compiler compiler) {
    return new CompiledCondition(environment, expr, compiler.compile(expr), compiler, anyError);
  }
}
