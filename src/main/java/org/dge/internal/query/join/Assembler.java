package org.dge.internal.query.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.aggregate.Dedupe;
import org.dge.internal.query.aggregate.Merge;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Lookahead;
import org.dge.internal.query.join.Join.Condition;
import org.dge.internal.query.path.EarliestArrival;
import org.dge.internal.query.path.Reach;
import org.dge.internal.query.path.Rule;
import org.dge.internal.query.path.Search;
import org.dge.internal.query.path.TrailRules;
import org.dge.internal.query.path.TrailWalk;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Access;
import org.dge.internal.query.step.Blocking;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Expand;
import org.dge.internal.query.step.Factor;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Memo;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.step.Tally;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;

/** Turns a join's plan into steps. */
final class Assembler {
  private final Join join;
  private final Statistics statistics;
  private final Site site;
  private final Compiler compiler;
  private final Choices choices;
  private final boolean countsRepeats;

  Assembler(Join join, boolean countsRepeats, Statistics statistics, Site site) {
    this.join = join;
    this.countsRepeats = countsRepeats;
    this.statistics = statistics;
    this.site = site;
    this.compiler = site.compiler();
    this.choices = site.choices();
  }

  void add(Move.Plan plan) {
    int outerLoops = site.pipeline().loops();
    for (Move move : plan.moves()) {
      if (move instanceof Move.Scan scan) {
        scan(scan);
      } else if (move instanceof Move.Follow follow) {
        follow(follow);
      } else if (move instanceof Move.Walk walk) {
        walk(walk);
      } else if (move instanceof Move.Test test) {
        test(test.condition());
      } else if (move instanceof Move.Branch branch) {
        branch(branch);
      } else {
        eliminate(join.symbols(((Move.Eliminate) move).kept()), outerLoops);
      }
    }
  }

  private void scan(Move.Scan scan) {
    Symbol symbol = join.variables.get(scan.node());
    Candidates candidates = join.candidates[scan.node()];
    int[] nodes = candidates.nodes();
    Cell cell = compiler.declare(symbol, Type.NODE);
    cell.labels = candidates.labels;
    cell.sample = candidates.sample;
    if (scan.equalities().isEmpty()) {
      site.lines().add(() -> "Scan " + symbol + ": " + nodes.length + " nodes");
      site.pipeline()
          .addLoop(site.scans().of(site.pipeline(), nodes, cell), known -> known.contains(cell));
      return;
    }
    choices.note(Joining.LOOKUPS);
    site.lines()
        .add(
            () ->
                "Look up "
                    + symbol
                    + " by "
                    + scan.equalities().stream().map(Condition::test).toList());
    Lookup lookup = new Lookup(scan, join, compiler);
    site.pipeline().addLoop(Step.scan(lookup, cell, compiler.meter), known -> known.contains(cell));
  }

  private void follow(Move.Follow follow) {
    Join.Edge edge = follow.edge();
    Link.Hop hop = edge.link().hopsFrom(follow.forwards()).get(0);
    Symbol relationship = edge.link().symbol();
    int target = edge.end(!follow.forwards());
    Cell source = cell(edge.end(follow.forwards()));
    List<Cell> rivals = new ArrayList<>();
    List<Expr> tests = new ArrayList<>();
    for (Condition condition : follow.conditions()) {
      int rival = Long.numberOfTrailingZeros(condition.mask() & ~(1L << edge.variable()));
      if (condition.test().is(Fn.APART)
          && rival < Long.SIZE
          && !join.edgeOf(rival).link().isTrail()) {
        rivals.add(cell(rival));
      } else if (!condition.isWeight()) {
        tests.add(condition.test());
      }
    }
    List<Expr> own = follow.narrows() ? List.of() : edge.tests();
    // They come first, as the cheapest, and may narrow the same range.
    tests.addAll(
        0,
        own.stream()
            .map(
                test -> Exprs.substitute(test, Map.of(Statistics.RELATIONSHIP, relationship.ref())))
            .toList());
    boolean checksNode = !follow.closes() && !join.arrivesSafely(edge, follow.forwards());
    Candidates narrowedTo = checksNode ? join.candidates[target] : null;
    Access access =
        Access.plan(
            new Access.Request(
                hop,
                relationship,
                follow.closes() ? null : join.variables.get(target),
                tests,
                follow.seeks()),
            lists ->
                follow.narrows() && choices.note(Joining.NARROWED_LISTS)
                    ? statistics.narrow(lists, edge.tests(), narrowedTo, join.scope, choices)
                    : lists,
            compiler,
            choices);
    Cursor cursor = access.cursor();
    site.lines()
        .add(
            () ->
                (follow.closes() ? "Close " : "Expand ")
                    + edge.link()
                    + " from "
                    + join.variables.get(edge.end(follow.forwards()))
                    + (follow.narrows() ? ", narrowed beforehand" : "")
                    + access.description());
    cursor.node.labels = join.candidates[target].labels;
    cursor.node.sample = join.arrival(edge, follow.forwards()).sample();
    if (hop.direction() != Link.Direction.BOTH) {
      cursor.relationship.determines = List.of(source, cell(target));
    }
    boolean isSimple = !compiler.data.adjacency(hop).hasParallel;
    Expand expand =
        new Expand(
            source,
            cursor,
            follow.closes() ? cell(target) : null,
            access.seek(),
            rivals,
            choices.takes(Joining.RANGES, true),
            compiler.meter);
    if (choices.takes(Joining.LOOKAHEADS, cursor.adjacency.size() > Lookahead.FEWEST_ENTRIES)) {
      expand.lookAhead();
    }
    Expr.Property key = access.key();
    if (key != null) {
      site.pipeline().noteOrder(compiler.compile(key.owner()).ownCell(), key.key(), expand);
    }
    site.pipeline()
        .addLoop(
            expand,
            known ->
                known.contains(cursor.relationship)
                    || (isSimple && (follow.closes() || known.contains(cursor.node))));
    if (!follow.narrows() && checksNode) {
      testOwn(target);
    }
    access.tests().forEach(site::filter);
    follow.conditions().stream().filter(Condition::isWeight).forEach(this::test);
  }

  private void walk(Move.Walk walk) {
    Join.Edge edge = walk.edge();
    Link link = edge.link();
    int target = edge.end(!walk.forwards());
    boolean isRelaxed = walk.method() == Move.Method.CANDIDATE_ENDS;
    TrailRules rules = requireNonNull(edge.rules());
    Search search =
        new Search(
            isRelaxed
                ? new Link(link.symbol(), link.from(), link.to(), link.hops(), 0, link.max(), false)
                : link,
            walk.forwards(),
            rules.rounds,
            walk.rules(),
            cell(edge.end(walk.forwards())),
            walk.closes() ? cell(target) : null,
            join.symbols(walk.rivals()).stream().map(compiler::code).toList());
    site.lines().add(() -> describe(walk));
    if (!walk.rules().isEmpty()) {
      choices.note(Joining.TRAIL_RULES);
    }
    Cell end = walk.closes() ? new Cell() : compiler.declare(join.variables.get(target), Type.NODE);
    end.labels = join.candidates[target].labels;
    end.sample = join.arrival(edge, walk.forwards()).sample();
    if (walk.method() == Move.Method.EVERY_TRAIL) {
      Cell trail = compiler.declare(link.symbol(), Type.TRAIL);
      site.pipeline()
          .addLoop(
              new TrailWalk(search, end, trail, walk.keeps(), compiler, choices), known -> false);
    } else {
      choices.note(Joining.REACH);
      Cell length = isRelaxed ? new Cell() : compiler.declare(link.symbol(), Type.INTEGER);
      site.pipeline()
          .addLoop(
              walk.method() == Move.Method.EARLIEST_ARRIVAL
                  ? earliest(search, rules, end, length)
                  : new Reach(search, walk.keeps(), end, length, compiler, choices),
              known -> walk.closes() || known.contains(end));
    }
    if (!walk.closes()) {
      testOwn(target);
    }
  }

  private Step earliest(Search search, TrailRules rules, Cell end, Cell length) {
    Rule order =
        search.rules().stream()
            .filter(rule -> rule.kind() == Rule.Kind.PAIR)
            .findAny()
            .orElseThrow();
    Expr.Property key = (Expr.Property) requireNonNull(rules.orderedKey(order));
    boolean rises = order.test().operand(1).equals(key) == search.forwards();
    return new EarliestArrival(search, key.key(), rises, end, length, compiler, choices);
  }

  private String describe(Move.Walk walk) {
    return switch (walk.method()) {
          case EVERY_TRAIL -> "Walk ";
          case REACH -> "Spread, coming to each node once, along ";
          case EARLIEST_ARRIVAL -> "Spread, coming to a node again only with a better key, along ";
          case CANDIDATE_ENDS -> "Spread to the nodes that might end ";
        }
        + walk.edge().link()
        + " from "
        + join.variables.get(walk.edge().end(walk.forwards()))
        + walk.rules().stream().map(rule -> ", while " + rule.test()).collect(Collectors.joining());
  }

  private void testOwn(int node) {
    Candidates candidates = join.candidates[node];
    Expr self = join.variables.get(node).ref();
    if (!candidates.labels.equals(LabelExpr.UNRESTRICTED)) {
      site.filter(new Expr.HasLabels(self, candidates.labels));
    }
    candidates.tests.forEach(
        test -> site.filter(Exprs.substitute(test, Map.of(Statistics.NODE, self))));
  }

  private void test(Condition condition) {
    if (!condition.isWeight()) {
      site.filter(condition.test());
      return;
    }
    site.lines().add(() -> "Weigh by " + condition.test());
    site.pipeline()
        .add(
            new Factor(
                compiler.compile(condition.test()).bits(),
                null,
                compiler.cells(List.of(condition.test())),
                compiler.meter));
  }

  private void branch(Move.Branch branch) {
    choices.note(Joining.FACTORS);
    site.lines()
        .add(
            () ->
                (branch.exists() ? "Find one witness of" : "Multiply by the matches of")
                    + (branch.remembers()
                        ? ", once for each " + join.symbols(branch.boundary())
                        : "")
                    + ":");
    List<Expr> read =
        new ArrayList<>(join.symbols(branch.boundary()).stream().map(Symbol::ref).toList());
    Exprs.reads(branch.conditions().stream().map(Condition::test).toList()).stream()
        .filter(symbol -> !join.variables.contains(symbol))
        .forEach(symbol -> read.add(symbol.ref()));
    Set<Cell> cells = compiler.cells(read);
    Site inner = site.inner();
    new Assembler(join, !branch.exists(), statistics, inner).add(branch.plan());
    Tally tally = new Tally(branch.exists());
    Step head = inner.pipeline().end(tally);
    LongSupplier count = () -> tally.run(head);
    Memo memo =
        branch.remembers() && choices.note(Joining.MEMOS)
            ? Memo.over(cells, count, compiler.meter)
            : null;
    site.pipeline().add(new Factor(count, memo, cells, compiler.meter));
  }

  /** The rows of one input row are merged, or of as many loops within it as the keys fix. */
  private void eliminate(List<Symbol> kept, int outerLoops) {
    choices.note(Joining.MERGES);
    Pipeline pipeline = site.pipeline();
    int loops =
        pipeline.loopsIdentifiedBy(
            compiler.cells(kept.stream().map(Symbol::ref).toList()), outerLoops);
    List<Symbol> varying =
        kept.stream()
            .filter(symbol -> !pipeline.isSettled(compiler.code(symbol).ownCell(), loops))
            .toList();
    List<Code> codes = varying.stream().map(compiler::code).toList();
    site.lines().add(() -> "Merge the rows that agree on " + kept);
    Blocking step = countsRepeats ? new Merge(codes, 0, compiler) : new Dedupe(codes, compiler);
    for (int place = 0; step instanceof Merge merge && place < varying.size(); place++) {
      compiler.bind(varying.get(place), merge.keys.get(place));
    }
    Set<Cell> keys = compiler.cells(varying.stream().map(Symbol::ref).toList());
    pipeline.addGrouping(step, loops, known -> known.containsAll(keys));
  }

  private Cell cell(int variable) {
    return compiler.code(join.variables.get(variable)).ownCell();
  }
}
