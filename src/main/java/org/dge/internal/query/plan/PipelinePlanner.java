package org.dge.internal.query.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Items;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.JoinPlanner;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Expand;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Limit;
import org.dge.internal.query.step.Nested;
import org.dge.internal.query.step.Replay;
import org.dge.internal.query.step.RowStore;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Sort;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Values;

/** Adds the steps of operators to one pipeline. */
public final class PipelinePlanner {
  private static final double MEMBERS_PER_LIST = 10;
  private static final long FEW_ROWS = 2000;

  private final Statistics statistics;
  private final boolean isOutermost;
  private final Map<Symbol, Code> imports = new HashMap<>();
  private final Map<Expr, Expr> definitions = new HashMap<>();
  private Site site;
  private double rows;
  private Map<Symbol, Code> partialSums = Map.of();
  private @Nullable Profile profile;

  PipelinePlanner(Site site, double rows, Statistics statistics, boolean isOutermost) {
    this.statistics = statistics;
    this.isOutermost = isOutermost;
    this.rows = rows;
    this.site = withSubqueries(site);
  }

  Site site() {
    return site;
  }

  void setProfile(@Nullable Profile measured) {
    profile = measured;
  }

  /** What is asked after each operator. */
  static List<Demand> demands(List<Operator> operators, Demand last) {
    Demand[] after = new Demand[operators.size()];
    for (int place = operators.size() - 1; place >= 0; place--) {
      after[place] =
          place == operators.size() - 1 ? last : after[place + 1].before(operators.get(place + 1));
    }
    return List.of(after);
  }

  void addAll(List<Operator> written, Demand last) {
    List<Operator> operators = MeasureSplit.of(written, site, rows, statistics);
    List<Demand> demands = demands(operators, last);
    Operator.inputsOf(operators, last.live())
        .forEach(symbol -> imports.put(symbol, site.compiler().code(symbol)));
    for (int place = 0; place < operators.size(); place++) {
      add(operators.get(place), demands.get(place));
    }
  }

  void beCareful() {
    Choices old = site.choices();
    site =
        withSubqueries(
            new Site(
                site.pipeline(),
                site.compiler(),
                new Choices(old.tuning(), true, old.fired()),
                site.lines(),
                site.scans()));
  }

  /** Returns whether the operator holds its rows back until all have come. */
  boolean add(Operator operator, Demand after) {
    Compiler compiler = site.compiler();
    compiler.meter.tick(256);
    compiler.expectRows(rows);
    int line = site.lines().count();
    boolean blocks = false;
    if (operator instanceof Operator.Filter filter) {
      site.filter(filter.condition());
    } else if (operator instanceof Operator.Project named) {
      site.lines().add(() -> "Compute " + named.symbol());
      definitions.put(named.symbol().ref(), named.value());
      compiler.bind(named.symbol(), site.inCell(compiler.compile(named.value())));
    } else if (operator instanceof Operator.Aggregate aggregate) {
      blocks = new GroupPlanner(site).add(aggregate, partialSums);
      // A total gives its row even if no step before it has filled a cell.
      imports.forEach(compiler::bind);
      rows =
          aggregate.keys().isEmpty()
              ? rowsOfOneRun()
              : Math.max(rowsOfOneRun(), Math.pow(rows, 0.8));
    } else if (operator instanceof Operator.Top top) {
      blocks = addTop(top, after, null);
    } else {
      compiler.setFewRows(false);
      addLoop(operator, after);
    }
    partialSums = operator instanceof Operator.Match ? partialSums : Map.of();
    if (profile != null) {
      site.pipeline().add(profile.after(line));
    }
    return blocks;
  }

  /** With {@code bounds}, the rows come from those, which the sort then guides. */
  boolean addTop(Operator.Top top, Demand after, @Nullable TopByBounds bounds) {
    Compiler compiler = site.compiler();
    long skip = count(top.skip(), 0, compiler);
    long limit = count(top.limit(), Long.MAX_VALUE, compiler);
    if (!top.order().isEmpty()) {
      site.lines()
          .add(
              () ->
                  (top.limit() == null ? "Sort" : "Keep the first " + limit)
                      + " by "
                      + top.exprs());
      List<Code> keys =
          top.exprs().stream()
              .map(compiler::compile)
              .map(key -> key.type().isEntity() ? Code.any(key.facts(), key.object()) : key)
              .toList();
      boolean[] descending = new boolean[keys.size()];
      for (int key = 0; key < descending.length; key++) {
        descending[key] = top.order().get(key).descending();
      }
      List<Symbol> kept =
          after.live().stream()
              .filter(
                  symbol ->
                      compiler.code(symbol).cell() != null
                          && !site.pipeline().isSettled(compiler.code(symbol).ownCell(), 0))
              .toList();
      RowStore payload = new RowStore(kept.stream().map(compiler::code).toList(), compiler);
      Sort sort =
          new Sort(
              keys,
              descending,
              payload,
              limit > Long.MAX_VALUE - skip ? Long.MAX_VALUE : skip + limit,
              compiler);
      Expand ordered = top.limit() == null ? null : orderedBy(top.order().get(0).value());
      if (ordered != null && site.choices().takes(Joining.BEST_FIRST, true)) {
        site.lines().add(() -> "Take that range from its better end");
        ordered.takeBestFirst(sort);
      }
      site.pipeline().addGrouping(sort, 0, known -> false);
      for (int place = 0; place < kept.size(); place++) {
        compiler.bind(kept.get(place), payload.outputs.get(place));
      }
      if (bounds != null) {
        bounds.follow(sort);
      }
    }
    if (top.skip() != null || top.limit() != null) {
      site.lines()
          .add(() -> "Skip " + skip + (top.limit() == null ? "" : ", and stop after " + limit));
      site.pipeline().addCounter(new Limit(skip, limit));
      rows = Math.min(rows, rowsOfOneRun() * (double) limit);
      compiler.setFewRows(isOutermost && limit <= FEW_ROWS);
    }
    return !top.order().isEmpty();
  }

  private @Nullable Expand orderedBy(Expr key) {
    if (!(definitions.getOrDefault(key, key) instanceof Expr.Property property
        && property.owner() instanceof Expr.Ref owner)) {
      return null;
    }
    Cell cell = site.compiler().code(owner.symbol()).cell();
    return cell == null ? null : site.pipeline().orderedBy(cell, property.key());
  }

  static long count(@Nullable Expr written, long otherwise, Compiler compiler) {
    AnyValue value =
        written == null ? Values.longValue(otherwise) : compiler.compile(written).value();
    if (!(value instanceof IntegralValue number) || number.longValue() < 0) {
      throw new Doubt(
          "Invalid input. '"
              + Fields.describe(value)
              + "' is not a valid value. Must be a non-negative integer.");
    }
    return number.longValue();
  }

  private double rowsOfOneRun() {
    return isOutermost ? 1 : site.pipeline().expectedRuns();
  }

  private void addLoop(Operator operator, Demand after) {
    if (operator instanceof Operator.Match match && !match.isOptional()) {
      JoinPlanner.Outcome outcome = new JoinPlanner(match, rows, statistics, site).add(after);
      partialSums = outcome.partialSums();
      rows = Math.max(1, outcome.rows());
      return;
    } else if (operator instanceof Operator.Match match) {
      addOptional(match, after);
      return;
    }
    if (after.keepsOrder() && after.countsRepeats()) {
      site.pipeline().addLoop(Step.singly(site.compiler().meter), known -> false);
    }
    if (operator instanceof Operator.Unwind unwind) {
      site.lines().add(() -> "Unwind " + unwind.list());
      site.pipeline()
          .addLoop(
              Step.unwind(Items.of(unwind.list(), unwind.symbol(), site.compiler())),
              known -> false);
      rows *= MEMBERS_PER_LIST;
    } else {
      addApply((Operator.Apply) operator, after);
    }
  }

  private void addOptional(Operator.Match match, Demand after) {
    site.lines().add(() -> "Match, or else give nulls:");
    Cell flag = site.compiler().declare(requireNonNull(match.matched()), Type.BOOLEAN);
    PipelinePlanner inner = inner();
    inner.site.pipeline().add(Step.assign(() -> flag.bits = 1));

    rows =
        Math.max(
            rows,
            new JoinPlanner(match, rows, statistics, inner.site).add(after.ungrouped()).rows());
    Compiler within = inner.site.compiler();

    List<Cell> cells = new ArrayList<>();
    for (Symbol symbol : match.gives()) {
      if (after.live().contains(symbol)) {
        Code code = within.code(symbol);
        code.ownCell().determines = List.of();
        cells.add(code.ownCell());
        site.compiler().bind(symbol, code);
      }
    }
    Nested nested = new Nested();
    nested.add(inner.site.pipeline());
    nested.makeOptional(cells);
    site.pipeline().addLoop(nested, inner.site.pipeline()::isIdentifiedBy);
  }

  private void addApply(Operator.Apply apply, Demand after) {
    List<PipelinePlanner> branches = new ArrayList<>();
    List<List<Code>> results = new ArrayList<>();
    List<Integer> live =
        IntStream.range(0, apply.gives().size())
            .filter(place -> after.live().contains(apply.gives().get(place)))
            .boxed()
            .toList();
    double all = 0;
    for (Operator.Branch branch : apply.branches()) {
      site.lines().add(() -> "For each row, run:");
      PipelinePlanner inner = inner();
      List<Expr> wanted = live.stream().map(branch.results()::get).toList();
      inner.addAll(
          branch.body(),
          new Demand(
              Exprs.reads(wanted),
              after.countsRepeats(),
              after.mayStop(),
              after.keepsOrder(),
              Set.of(),
              null));
      branches.add(inner);
      results.add(wanted.stream().map(inner.site.compiler()::compile).toList());
      all += inner.rows;
    }
    List<Cell> cells = new ArrayList<>();
    for (int place = 0; place < live.size(); place++) {
      int column = place;
      List<Code> options = results.stream().map(codes -> codes.get(column)).toList();
      Type type = Code.common(options);
      Cell cell =
          site.compiler().declare(apply.gives().get(live.get(place)), type, Code.Facts.UNKNOWN);
      cell.sample = options.get(0).cell() == null ? cell.sample : options.get(0).ownCell().sample;
      cells.add(cell);
      for (int branch = 0; branch < branches.size(); branch++) {
        branches.get(branch).site.pipeline().add(Step.assign(options.get(branch).into(cell, type)));
      }
    }
    Nested nested = new Nested();
    branches.forEach(branch -> nested.add(branch.site.pipeline()));
    if (apply.optional()) {
      nested.makeOptional(cells);
    }
    Step step = nested;
    Set<Cell> reads = site.compiler().cells(apply.reads().stream().map(Symbol::ref).toList());
    if (apply.branches().stream()
            .allMatch(branch -> Program.isBounded(branch.body(), site.compiler()))
        && site.choices().takes(Joining.MEMOS, !site.pipeline().isIdentifiedBy(reads))) {
      site.lines().add(() -> "Remember those rows for each " + apply.reads());
      List<Symbol> given = live.stream().map(apply.gives()::get).toList();
      Replay replay =
          new Replay(
              nested, given.stream().map(site.compiler()::code).toList(), reads, site.compiler());
      for (int place = 0; place < given.size(); place++) {
        site.compiler().bind(given.get(place), replay.outputs.get(place));
      }
      step = replay;
    }
    site.pipeline().addLoop(step, known -> false);
    rows = Math.max(1, all);
  }

  private PipelinePlanner inner() {
    Site inner = site.inner();
    inner.pipeline().expectRuns(rows);
    return new PipelinePlanner(inner, rows, statistics, false);
  }

  private Site withSubqueries(Site old) {
    Site[] own = new Site[1];
    Compiler compiler =
        old.compiler()
            .fork(
                (subquery, outer) -> SubqueryPlanner.compile(subquery, outer, own[0], statistics));
    own[0] = new Site(old.pipeline(), compiler, old.choices(), old.lines(), old.scans());
    return own[0];
  }
}
