package org.dge.internal.query.rewrite;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.control.Tuning;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Operator.Branch;
import org.dge.internal.query.tree.Operator.Filter;
import org.dge.internal.query.tree.Operator.Match;
import org.dge.internal.query.tree.Operator.Project;
import org.dge.internal.query.tree.Symbol;

/** Applies each rule of {@link Rewriting} to one pipeline, and to those within it. */
public final class Rewriter {
  private static final int PASSES = 3;
  private static final int MOST_ELEMENTS = 60;
  private static final int LARGEST_PUSHED = 200;

  private final Tuning tuning;
  private final Set<Shortcut> fired;
  private final List<Operator> body;

  private Rewriter(Branch branch, Tuning tuning, Set<Shortcut> fired) {
    this.tuning = tuning;
    this.fired = fired;
    this.body = new ArrayList<>(branch.body());
    // The results stand last, so that each rule sees what they read.
    body.add(new Project(Symbol.value("results"), Fn.LIST.of(branch.results())));
  }

  /** Adds the rules that changed something to {@code fired}. */
  public static Branch rewrite(Branch branch, Tuning tuning, Set<Shortcut> fired) {
    return new Rewriter(branch, tuning, fired).run();
  }

  private Branch run() {
    body.replaceAll(this::withBodiesRewritten);
    apply(Rewriting.SPLICED_CALLS, this::spliceCall);
    for (int pass = 0; pass < PASSES; pass++) {
      apply(Rewriting.NORMAL_FORMS, this::normalise);
      apply(Rewriting.INLINED_VALUES, this::inline);
      apply(Rewriting.PUSHED_FILTERS, this::pushFilter);
      apply(Rewriting.FUSED_PATTERNS, this::fuse);
    }
    apply(Rewriting.NORMAL_FORMS, this::normalise);
    apply(Rewriting.COUNTED_LISTS, this::countList);
    apply(Rewriting.COUNTED_ROWS, this::countRows);
    int last = body.size() - 1;
    return new Branch(
        List.copyOf(body.subList(0, last)), ((Project) body.get(last)).value().operands());
  }

  /** The rule says whether it changed the operator at a place, which is then tried again. */
  private void apply(Rewriting rule, IntPredicate change) {
    for (int place = 0; tuning.uses(rule) && place < body.size(); ) {
      if (change.test(place)) {
        fired.add(rule);
      } else {
        place++;
      }
    }
  }

  private Operator withBodiesRewritten(Operator operator) {
    if (operator instanceof Operator.Apply apply) {
      return new Operator.Apply(
          apply.branches().stream().map(branch -> rewrite(branch, tuning, fired)).toList(),
          apply.gives(),
          apply.optional());
    }
    return operator.mapExprs(expr -> Exprs.rewrite(expr, this::withBodyRewritten));
  }

  private Expr withBodyRewritten(Expr expr) {
    if (!(expr instanceof Expr.Subquery old)) {
      return expr;
    }
    Branch better = rewrite(new Branch(old.body(), List.of(old.value())), tuning, fired);
    return new Expr.Subquery(
        old.kind(), better.body(), better.results().get(0), old.imports(), old.operands());
  }

  private boolean spliceCall(int place) {
    if (!(body.get(place) instanceof Operator.Apply apply)
        || apply.optional()
        || apply.branches().size() > 1) {
      return false;
    }
    Branch branch = apply.branches().get(0);
    if (branch.body().stream()
        .anyMatch(inner -> inner instanceof Operator.Aggregate || inner instanceof Operator.Top)) {
      return false;
    }
    List<Operator> spliced = new ArrayList<>(branch.body());
    for (int result = 0; result < apply.gives().size(); result++) {
      spliced.add(new Project(apply.gives().get(result), branch.results().get(result)));
    }
    body.remove(place);
    body.addAll(place, spliced);
    return true;
  }

  private boolean normalise(int place) {
    Operator old = body.get(place);
    body.set(place, old.mapExprs(NormalForms::of));
    return !body.get(place).exprs().equals(old.exprs());
  }

  private boolean inline(int place) {
    if (place == body.size() - 1 || !(body.get(place) instanceof Project named)) {
      return false;
    }
    Symbol symbol = named.symbol();
    int[] readers =
        IntStream.range(place + 1, body.size())
            .filter(later -> body.get(later).reads().contains(symbol))
            .toArray();
    if (readers.length > 1 || (readers.length == 1 && !mayMove(named, place, readers[0]))) {
      return false;
    }
    for (int reader : readers) {
      body.set(
          reader,
          body.get(reader).mapExprs(expr -> Exprs.substitute(expr, Map.of(symbol, named.value()))));
    }
    body.remove(place);
    return true;
  }

  /** The value must not be computed more often at its reader than it is now. */
  private boolean mayMove(Project named, int place, int reader) {
    Expr all = Fn.LIST.of(body.get(reader).exprs());
    return body.subList(place + 1, reader).stream()
            .allMatch(
                between ->
                    between instanceof Project
                        || between instanceof Filter
                        || between instanceof Operator.Top)
        && !(body.get(reader) instanceof Match || body.get(reader) instanceof Operator.Apply)
        && Exprs.parts(all).filter(part -> named.symbol().equals(part.asSymbol())).count() == 1
        && !NormalForms.isInLoop(all, named.symbol())
        && NormalForms.applied(all, named.symbol(), named.value()) != null;
  }

  private boolean pushFilter(int place) {
    if (!(body.get(place) instanceof Filter filter)) {
      return false;
    }
    List<Expr> tests = Exprs.conjuncts(filter.condition());
    boolean allGo = tests.stream().allMatch(test -> push(test, place, false, false));
    List<Expr> left = new ArrayList<>();
    for (Expr test : tests) {
      if (!((allGo || Exprs.neverFails(test))
          && push(test, place, !allGo && Exprs.neverFails(test), true))) {
        left.add(test);
      }
    }
    if (left.isEmpty()) {
      body.remove(place);
    } else if (left.size() < tests.size()) {
      body.set(place, new Filter(Exprs.and(left)));
    }
    return left.isEmpty() || left.size() < tests.size();
  }

  /** Whether the test can join a pattern. If it {@code overtakes}, it may pass what drops rows. */
  private boolean push(Expr test, int place, boolean overtakes, boolean really) {
    for (int before = place - 1; before >= 0; before--) {
      Operator operator = body.get(before);
      if (operator instanceof Match match && !match.isOptional()) {
        if (really) {
          body.set(
              before,
              match.where(Stream.concat(match.conditions().stream(), Stream.of(test)).toList()));
        }
        return true;
      } else if (operator instanceof Project named) {
        boolean reads = Exprs.reads(test).contains(named.symbol());
        test = Exprs.substitute(test, Map.of(named.symbol(), named.value()));
        if (reads
            && (Exprs.has(named.value(), Expr.Subquery.class::isInstance)
                || Exprs.parts(test).count() > LARGEST_PUSHED
                || (overtakes && !Exprs.neverFails(test)))) {
          return false;
        }
      } else if (!overtakes
          || operator instanceof Operator.Aggregate
          || operator instanceof Operator.Top
          || Exprs.readsAny(test, operator.gives())) {
        return false;
      }
    }
    return false;
  }

  private boolean fuse(int place) {
    if (!(body.get(place) instanceof Match second) || second.isOptional()) {
      return false;
    }
    int before = place - 1;
    while (before >= 0
        && body.get(before) instanceof Project named
        && !second.reads().contains(named.symbol())
        && !Exprs.isCostly(named.value())) {
      before--;
    }
    if (before < 0 || !(body.get(before) instanceof Match first) || first.isOptional()) {
      return false;
    }
    List<Symbol> nodes = both(first.nodes(), second.nodes()).stream().distinct().toList();
    List<Link> links = both(first.links(), second.links());
    if (nodes.size() + links.size() > MOST_ELEMENTS) {
      return false;
    }
    Set<Symbol> taken = new HashSet<>(both(first.taken(), second.taken()));
    first.gives().forEach(taken::remove);
    body.set(
        before,
        new Match(nodes, taken, links, both(first.conditions(), second.conditions()), null));
    body.remove(place);
    return true;
  }

  private boolean countList(int place) {
    if (!(body.get(place) instanceof Operator.Aggregate aggregate)) {
      return false;
    }
    List<Operator> later = body.subList(place + 1, body.size());
    for (Measure list : aggregate.measures()) {
      if (list.kind() != Measure.Kind.COLLECT) {
        continue;
      }
      Measure count =
          new Measure(
              Symbol.value("size(" + list.symbol() + ")"),
              Measure.Kind.COUNT,
              list.distinct(),
              list.argument(),
              list.share());
      Expr size = Fn.SIZE.of(list.symbol().ref());
      List<Operator> changed =
          later.stream()
              .map(
                  operator ->
                      operator.mapExprs(
                          expr ->
                              Exprs.replace(
                                  expr, part -> part.equals(size) ? count.symbol().ref() : null)))
              .toList();
      if (changed.stream().noneMatch(operator -> operator.reads().contains(list.symbol()))) {
        Collections.copy(later, changed);
        body.set(
            place,
            new Operator.Aggregate(
                aggregate.keys(),
                aggregate.measures().stream().map(own -> own.equals(list) ? count : own).toList()));
        return true;
      }
    }
    return false;
  }

  private boolean countRows(int place) {
    if (!(body.get(place) instanceof Operator.Aggregate aggregate)) {
      return false;
    }
    List<Measure> measures =
        aggregate.measures().stream()
            .map(
                measure ->
                    measure.kind() == Measure.Kind.COUNT && !measure.distinct()
                        ? measure.of(presence(measure.argument(), place))
                        : measure)
            .toList();
    body.set(place, new Operator.Aggregate(aggregate.keys(), measures));
    return !measures.equals(aggregate.measures());
  }

  /** What is null just when this is, and asks less of the patterns before the place. */
  private Expr presence(Expr counted, int place) {
    Symbol symbol = counted.asSymbol();
    if (symbol != null && !symbol.isNullable()) {
      return Exprs.TRUE;
    }
    for (int before = place - 1;
        before >= 0 && !(body.get(before) instanceof Operator.Aggregate);
        before--) {
      if (symbol != null
          && body.get(before) instanceof Match match
          && match.gives().contains(symbol)) {
        return requireNonNull(match.matched()).ref();
      }
    }
    return counted;
  }

  private static <T> List<T> both(Collection<T> one, Collection<T> other) {
    return Stream.concat(one.stream(), other.stream()).toList();
  }
}
