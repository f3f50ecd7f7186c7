package org.dge.internal.query.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.aggregate.Merge;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.join.Move.Plan;
import org.dge.internal.query.path.TrailRules;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Slopes;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Adds the steps of one pattern, as one join or as a signed sum of simpler ones. */
public final class JoinPlanner {
  /** Planning one more term takes about so many nanoseconds. */
  private static final double COST_OF_TERM = 100_000;

  private static final double MANY_ROWS = 0x1p40;

  private final Statistics statistics;
  private final Site site;
  private final Compiler compiler;
  private final Choices choices;
  private final Operator.Match match;
  private final double inputRows;
  private final Set<Symbol> inputs = new LinkedHashSet<>();
  private final Map<Symbol, Code> partialSums = new HashMap<>();

  /** Has all the pattern's symbols, and plans no subquery. */
  private final Compiler trial;

  /**
   * What the steps give.
   *
   * @param partialSums for a measure that they have summed already, by its symbol, what has the sum
   */
  public record Outcome(double rows, double cost, Map<Symbol, Code> partialSums) {}

  /** One term with its plan, which is null if it has no match. */
  private record Planned(Term term, Join join, @Nullable Plan plan, long coefficient, int lane) {}

  /** Terms to run for each node of the {@code outer} variable, if there is one. */
  private record Sum(
      @Nullable Symbol outer, List<Symbol> keys, List<Planned> terms, double cost, double rows) {}

  public JoinPlanner(Operator.Match match, double inputRows, Statistics statistics, Site site) {
    this.match = match;
    this.inputRows = inputRows;
    this.statistics = statistics;
    this.site = site;
    this.compiler = site.compiler();
    this.choices = site.choices();
    match.nodes().stream().filter(match.taken()::contains).forEach(this::takeNode);
    this.trial = compiler.forTrials();
    match.nodes().stream()
        .filter(node -> !inputs.contains(node))
        .forEach(node -> trial.declare(node, Type.NODE));
    match
        .links()
        .forEach(
            link -> trial.declare(link.symbol(), link.isTrail() ? Type.TRAIL : Type.RELATIONSHIP));
  }

  /** The cheapest way that it has found, and the conditions that wait for the whole match. */
  private record Choice(
      Join join, Plan plain, @Nullable Sum sum, List<Measure> summed, List<Expr> late) {
    Outcome outcome(Map<Symbol, Code> partialSums) {
      return sum == null
          ? new Outcome(plain.rows(), plain.cost(), partialSums)
          : new Outcome(sum.rows, sum.cost, partialSums);
    }
  }

  public Outcome add(Demand demand) {
    Choice choice = choose(demand);
    compiler.expectRows(Math.max(inputRows, choice.plain.cost() / 50));
    if (choice.sum == null) {
      new Assembler(choice.join, demand.countsRepeats(), statistics, site).add(choice.plain);
    } else {
      assemble(choice.sum, choice.join, choice.summed);
    }
    site.filter(Exprs.and(choice.late));
    return choice.outcome(partialSums);
  }

  /** What {@link #add} would give, without adding the steps. */
  public Outcome estimate(Demand demand) {
    return choose(demand).outcome(Map.of());
  }

  private Choice choose(Demand outside) {
    Set<Expr> early = new LinkedHashSet<>();
    List<Expr> late = new ArrayList<>();
    for (Expr test :
        match.conditions().stream()
            .flatMap(whole -> TrailRules.split(whole).stream())
            .flatMap(part -> Slopes.oneSided(part, trial))
            .toList()) {
      (choices.careful() && mayFail(test) ? late : early).add(test);
    }
    Demand demand = outside.reading(Exprs.reads(late));
    Contraction contraction = new Contraction(inputs, compiler.data, compiler.meter);
    Term whole =
        WritingOut.of(
            new Term(match.nodes(), match.links(), early, Map.of(), null), demand.live(), choices);
    whole.nodes().stream()
        .filter(node -> !match.nodes().contains(node))
        .forEach(node -> trial.declare(node, Type.NODE));
    whole.links().stream()
        .filter(link -> !link.isTrail())
        .forEach(link -> trial.declare(link.symbol(), Type.RELATIONSHIP));
    whole = choices.allows(Joining.INCLUSION_EXCLUSION) ? contraction.simplified(whole) : whole;
    Join join = new Join(whole, inputs, statistics, trial);
    Plan plain = order(join, whole, demand.live(), demand, false, inputRows, null);
    List<Measure> summed = summed(demand);
    Sum sum = cheaperSum(whole, join, summed, contraction, demand, plain.cost());
    return new Choice(join, plain, sum, summed, late);
  }

  /** Has all the pattern's symbols, in cells that no step fills. */
  public Compiler trial() {
    return trial;
  }

  /** Whether the keys of the aggregation tell the node's values apart. */
  public static boolean isUniqueKey(Expr key, Symbol node, LabelExpr labels, Dataset data) {
    return key.equals(node.ref())
        || (key instanceof Expr.Property property
            && property.owner().equals(node.ref())
            && data.isUnique(labels, property.key()));
  }

  private void takeNode(Symbol node) {
    Code given = compiler.code(node);
    Code code =
        given.type() == Type.NODE
            ? given
            : site.inCell(
                Code.typed(
                    Type.NODE,
                    Code.Facts.UNKNOWN,
                    compiler.data.graph,
                    given.as(Type.NODE, compiler.data).bits()));
    compiler.bind(node, code);
    inputs.add(node);
    if (code.facts().nullable()) {
      Cell cell = code.ownCell();
      site.pipeline().add(Step.filter(() -> cell.bits == Type.NULL ? 0 : 1));
    }
  }

  /** A condition on a trail that becomes rules can fail only where those can. */
  private boolean mayFail(Expr test) {
    for (Link link : match.links()) {
      if (link.isTrail() && Exprs.reads(test).contains(link.symbol())) {
        TrailRules rules = new TrailRules(link, List.of(), trial);
        TrailRules.Derived derived = rules.derive(test);
        if (derived.exact()) {
          return derived.rules().stream().anyMatch(rules::mayFail);
        }
      }
    }
    return trial.truth(test).facts().mayFail();
  }

  private Plan order(
      Join join,
      Term term,
      Set<Symbol> live,
      Demand demand,
      boolean isTerm,
      double rows,
      @Nullable Candidates outer) {
    Map<Integer, int[]> bound = new LinkedHashMap<>();
    join.symbols(join.inputs).stream()
        .sorted(
            Comparator.comparingLong(
                node -> outer == null ? compiler.code(node).ownCell().serial : 0))
        .forEach(
            node ->
                bound.put(
                    join.variables.indexOf(node),
                    outer == null ? compiler.code(node).ownCell().sample : outer.sample));
    long liveMask = join.mask(live.stream().map(term::resolve).toList());
    Operator.Aggregate grouping = demand.grouping();
    long keys = 0;
    for (int variable = 0;
        grouping != null && !isTerm && variable < join.variables.size();
        variable++) {
      for (Operator.Project key : grouping.keys()) {
        Symbol symbol = join.variables.get(variable);
        keys |=
            (variable < join.nodeCount
                    ? isUniqueKey(
                        key.value(), symbol, join.candidates[variable].labels, compiler.data)
                    : key.value().equals(symbol.ref()))
                ? 1L << variable
                : 0;
      }
    }
    boolean counts = isTerm || demand.countsRepeats();
    boolean tallies =
        (liveMask & ~join.inputs) == 0
            && (counts ? !demand.mayStop() : demand.live().isEmpty() && demand.mayStop());
    boolean groups =
        isTerm
            || (grouping != null
                && (grouping.measures().stream().anyMatch(Measure::distinct)
                    || grouping.keys().size() > 1));
    return new Orderer(
            join, new Orderer.Consumer(keys, groups, !isTerm && demand.mayStop(), isTerm), choices)
        .plan(new Moves.Goal(liveMask, join.mask(demand.shortest()), counts, tallies), rows, bound);
  }

  /** The measures that are sums of integers over this pattern's single elements. */
  private List<Measure> summed(Demand demand) {
    Operator.Aggregate grouping = demand.grouping();
    if (grouping == null || !choices.allows(Joining.WEIGHTED_SUMS)) {
      return List.of();
    }
    return grouping.measures().stream()
        .filter(
            measure -> {
              Set<Symbol> read = Exprs.reads(measure.argument());
              if (measure.kind() != Measure.Kind.SUM
                  || measure.distinct()
                  || read.isEmpty()
                  || !read.stream()
                      .allMatch(
                          symbol ->
                              symbol.kind() != Symbol.Kind.TRAIL
                                  && match.gives().contains(symbol))) {
                return false;
              }
              Code code = trial.compile(measure.argument());
              return code.type() == Type.INTEGER
                  && !code.facts().mayFail()
                  && (!choices.careful() || code.facts().magnitude() * MANY_ROWS < Arithmetic.SAFE);
            })
        .toList();
  }

  private @Nullable Sum cheaperSum(
      Term whole,
      Join join,
      List<Measure> summed,
      Contraction contraction,
      Demand demand,
      double plainCost) {
    long differences =
        choices.allows(Joining.INCLUSION_EXCLUSION) ? contraction.differences(whole) : 0;
    Set<Symbol> live = new HashSet<>(demand.live());
    if (demand.grouping() != null) {
      Set<Symbol> others =
          new HashSet<>(
              Exprs.reads(demand.grouping().keys().stream().map(Operator.Project::value).toList()));
      demand.grouping().measures().stream()
          .filter(measure -> !summed.contains(measure))
          .forEach(measure -> others.addAll(Exprs.reads(measure.argument())));
      live.retainAll(others);
    }
    List<Symbol> keys = join.symbols(join.mask(live) & ~join.inputs);
    boolean isForced = choices.tuning().forced();
    if ((differences == 0 && summed.isEmpty())
        || demand.mayStop()
        || keys.stream().anyMatch(key -> key.kind() == Symbol.Kind.TRAIL)
        || (!demand.countsRepeats() && whole.links().stream().anyMatch(Link::isTrail))
        || (isForced
            ? differences > 6
            : plainCost
                < COST_OF_TERM
                    * Math.pow(2, (double) differences + 1)
                    / Math.max(1, differences - 3))) {
      return null;
    }
    Map<Term, Long> terms = differences == 0 ? Map.of(whole, 1L) : contraction.expand(whole);
    List<@Nullable Symbol> outers = new ArrayList<>();
    keys.stream()
        .filter(key -> inputs.isEmpty() && keys.size() > 1 && key.kind() == Symbol.Kind.NODE)
        .forEach(outers::add);
    outers.add(null);
    Sum best = null;
    for (Symbol outer : terms == null ? List.<Symbol>of() : outers) {
      double limit = best != null ? best.cost : isForced ? Double.POSITIVE_INFINITY : plainCost;
      Sum sum = sum(requireNonNull(terms), join, summed, keys, outer, demand, limit);
      best = sum == null ? best : sum;
    }
    return best;
  }

  /** Null as soon as it costs more than the limit. */
  private @Nullable Sum sum(
      Map<Term, Long> terms,
      Join whole,
      List<Measure> summed,
      List<Symbol> keys,
      @Nullable Symbol outer,
      Demand demand,
      double limit) {
    Candidates starts = outer == null ? null : whole.candidates[whole.variables.indexOf(outer)];
    double runs = inputRows * (starts == null ? 1 : starts.size);
    List<Planned> planned = new ArrayList<>();
    double cost = 0;
    double rows = 0;
    for (Map.Entry<Term, Long> signed : terms.entrySet()) {
      for (int lane = 0; lane <= summed.size(); lane++) {
        Term term =
            lane == 0 ? signed.getKey() : signed.getKey().weighing(summed.get(lane - 1).argument());
        Join join =
            new Join(term, outer == null ? inputs : Set.of(term.resolve(outer)), statistics, trial);
        Plan plan =
            join.isEmpty() ? null : order(join, term, Set.copyOf(keys), demand, true, runs, starts);
        planned.add(new Planned(term, join, plan, signed.getValue(), lane));
        cost += plan == null ? 0 : plan.cost() + 10 * runs;
        rows = Math.max(rows, plan == null ? 0 : plan.rows());
        if (cost >= limit) {
          return null;
        }
      }
    }
    double groups = inputRows;
    for (Symbol key : keys) {
      int variable = whole.variables.indexOf(key);
      groups *= variable < whole.nodeCount ? whole.candidates[variable].size : rows;
    }
    rows = Math.min(rows, groups);
    boolean isByKey =
        outer == null
            ? keys.size() < 2
            : demand.grouping() == null
                || demand.grouping().keys().stream()
                    .anyMatch(
                        key ->
                            isUniqueKey(
                                key.value(), outer, requireNonNull(starts).labels, compiler.data));
    cost += rows * (isByKey ? 18 : 100);
    return cost >= limit ? null : new Sum(outer, keys, planned, cost, rows);
  }

  private void assemble(Sum sum, Join whole, List<Measure> summed) {
    Symbol outer = sum.outer;
    if (outer != null) {
      Move scan = new Move.Scan(whole.variables.indexOf(outer), null, List.of());
      new Assembler(whole, true, statistics, site).add(new Plan(List.of(scan), 0, 0, 0));
    }
    List<Symbol> keys = sum.keys.stream().filter(key -> !key.equals(outer)).toList();
    Merge merge = new Merge(keys.stream().map(trial::code).toList(), summed.size(), compiler);
    List<Planned> terms = sum.terms.stream().filter(term -> term.plan != null).toList();
    choices.note(
        sum.terms.size() > 1 + summed.size() ? Joining.INCLUSION_EXCLUSION : Joining.MERGES);
    site.lines().add(() -> "Add up, for each " + keys + ":");
    List<Step> heads = new ArrayList<>();
    for (Planned term : terms) {
      Site inner = site.inner();
      inner
          .lines()
          .add(
              () ->
                  term.coefficient
                      + " times"
                      + (term.term.merged().isEmpty() ? "" : ", with " + term.term.merged())
                      + ":");
      if (outer != null) {
        inner.compiler().bind(term.term.resolve(outer), compiler.code(outer));
      }
      Site indented =
          new Site(
              inner.pipeline(), inner.compiler(), choices, inner.lines().indented(), site.scans());
      new Assembler(term.join, true, statistics, indented).add(requireNonNull(term.plan));
      heads.add(
          inner
              .pipeline()
              .end(
                  merge.inlet(
                      keys.stream()
                          .map(key -> inner.compiler().code(term.term.resolve(key)).ownCell())
                          .toList(),
                      term.lane)));
    }
    for (int place = 0; place < keys.size(); place++) {
      int variable = whole.variables.indexOf(keys.get(place));
      compiler.bind(keys.get(place), merge.keys.get(place));
      if (variable < whole.nodeCount) {
        merge.keys.get(place).ownCell().labels = whole.candidates[variable].labels;
      }
    }
    for (int lane = 0; lane < summed.size(); lane++) {
      choices.note(Joining.WEIGHTED_SUMS);
      partialSums.put(summed.get(lane).symbol(), merge.sums.get(lane));
    }
    List<Cell> cells = merge.keys.stream().map(Code::ownCell).toList();
    site.pipeline()
        .addLoop(
            merge.sumOf(heads, terms.stream().mapToLong(Planned::coefficient).toArray()),
            known -> known.containsAll(cells));
  }
}
