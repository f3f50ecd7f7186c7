package org.dge.internal.query.path;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dge.internal.column.Column;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.step.Access;
import org.dge.internal.query.step.Slopes;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/** Derives {@link Rule}s from the conditions on one trail, which are in their normal forms. */
public final class TrailRules {
  public final Rounds rounds;

  private final Link link;
  private final int stride;
  private final Compiler compiler;

  /** The properties that never fall along the trail, as 1, and those that never rise, as -1. */
  private final Map<Expr, Integer> orders = new HashMap<>();

  /** What follows from one condition. If it is {@code exact}, the condition follows from it too. */
  public record Derived(List<Rule> rules, boolean exact) {
    static final Derived NOTHING = new Derived(List.of(), false);
  }

  /** The compiler has all symbols that the conditions read. */
  public TrailRules(Link link, List<Expr> conditions, Compiler scope) {
    this.link = link;
    this.stride = link.hops().size();
    this.rounds = new Rounds(link);
    this.compiler = scope.fork();
    rounds.declareIn(compiler);
    for (Expr condition : conditions) {
      for (Rule rule : derive(condition).rules) {
        Expr key = orderedKey(rule);
        if (key != null) {
          orders.put(key, rule.test().operand(1).equals(key) ? 1 : -1);
        }
      }
    }
  }

  /** A test of each member is one for each of its conjuncts. */
  public static List<Expr> split(Expr condition) {
    return condition instanceof Expr.Loop loop
            && loop.kind() == Expr.Loop.Kind.ALL
            && loop.test().is(Fn.AND)
        ? Exprs.conjuncts(loop.test()).stream()
            .map(test -> Expr.Loop.all(loop.item(), loop.list(), test))
            .toList()
        : List.of(condition);
  }

  /** If the rule orders one property of neighbours, that property of the later. Otherwise null. */
  public @Nullable Expr orderedKey(Rule rule) {
    Expr test = rule.test();
    if (rule.kind() != Rule.Kind.PAIR || (!test.is(Fn.LESS) && !test.is(Fn.AT_MOST))) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      Expr key = test.operand(side);
      Expr before = moved(key, rounds.later(), rounds.earlier());
      if (key instanceof Expr.Property
          && !before.equals(key)
          && before.equals(test.operand(1 - side))
          && compiler.compile(key).type().isExact()) {
        return key;
      }
    }
    return null;
  }

  public Derived derive(Expr condition) {
    Derived derived =
        !Exprs.reads(condition).contains(link.symbol())
            ? null
            : condition instanceof Expr.Loop loop && loop.kind() == Expr.Loop.Kind.ALL
                ? ofAll(loop)
                : ofOther(condition);
    if (derived == null
        || derived.rules.stream()
            .anyMatch(
                rule ->
                    rule.kind() != Rule.Kind.PREFIX
                        && Exprs.reads(rule.test()).contains(link.symbol()))) {
      return Derived.NOTHING;
    }
    return new Derived(
        derived.rules.stream()
            .flatMap(
                rule ->
                    Exprs.conjuncts(rule.test()).stream()
                        .flatMap(test -> Slopes.oneSided(test, compiler))
                        .map(test -> new Rule(rule.kind(), positive(test))))
            .toList(),
        derived.exact);
  }

  /** Whether testing the rule could fail. */
  public boolean mayFail(Rule rule) {
    return compiler.truth(rule.test()).facts().mayFail();
  }

  private @Nullable Derived ofAll(Expr.Loop loop) {
    if (!(loop.list() instanceof Expr.Members list)) {
      return ofIndexes(loop);
    } else if (!list.trail().equals(link.symbol().ref())) {
      return null;
    }
    List<Rule> rules = new ArrayList<>();
    for (int offset = list.offset(); offset < list.offset() + stride; offset += list.stride()) {
      Expr member =
          rounds.later().element(new Expr.Members(list.trail(), list.ofNodes(), offset, stride));
      rules.add(
          new Rule(Rule.Kind.EACH, Exprs.substitute(loop.test(), Map.of(loop.item(), member))));
    }
    return new Derived(rules, true);
  }

  /** A loop over indexes that reaches each member, or each pair of neighbours, just once. */
  private @Nullable Derived ofIndexes(Expr.Loop loop) {
    Expr range = loop.list();
    Expr index = loop.item().ref();
    Expr size =
        stride == 1
            ? Fn.HOPS.of(link.symbol().ref())
            : Fn.SIZE.of(new Expr.Members(link.symbol().ref(), false, 0, stride));
    Long from =
        range.is(Fn.RANGE) && range.operands().size() == 2 ? Exprs.integer(range.operand(0)) : null;
    Long to = from == null ? null : shift(range.operand(1), size);
    if (from == null || to == null) {
      return null;
    }
    Expr test = loop.test();
    if (test.is(Fn.OR)
        && test.operands().size() == 2
        && test.operand(0).equals(Fn.EQUAL.of(index, range.operand(0)))) {
      test = test.operand(1);
      from++;
    }
    long earliest = -from;
    long latest = -1 - to;
    if (latest != earliest && latest != earliest + 1) {
      return null;
    }
    Expr onRounds =
        Exprs.replace(
            test,
            part -> {
              Expr.Members list = listAt(part);
              Long at = list == null ? null : shift(part.operand(1), index);
              return list == null || at == null || (at != latest && at != earliest)
                  ? null
                  : (at == latest ? rounds.later() : rounds.earlier()).element(list);
            });
    return Exprs.reads(onRounds).contains(loop.item())
        ? null
        : new Derived(
            List.of(new Rule(latest == earliest ? Rule.Kind.EACH : Rule.Kind.PAIR, onRounds)),
            true);
  }

  private @Nullable Derived ofOther(Expr condition) {
    if (!(condition instanceof Expr.Call) || condition.is(Fn.APART) || condition.is(Fn.AVOIDS)) {
      return null;
    }
    for (int side = 0; condition.operands().size() == 2 && side < 2; side++) {
      Expr own = condition.operand(side);
      Expr other = condition.operand(1 - side);
      boolean isBelow = side == 0 && (condition.is(Fn.LESS) || condition.is(Fn.AT_MOST));
      if (isBelow && grows(own) && !Exprs.reads(other).contains(link.symbol())) {
        return new Derived(List.of(new Rule(Rule.Kind.PREFIX, condition)), false);
      } else if (own instanceof Expr.Fold fold
          && (condition.is(Fn.UNEQUAL) || condition.is(Fn.LESS))) {
        Derived derived = ofAbsorbing(fold, other);
        return derived == null
            ? null
            : new Derived(derived.rules, derived.exact && condition.is(Fn.UNEQUAL));
      }
    }
    return ofEnds(condition);
  }

  /** Whether its value for a longer trail is never less. */
  private boolean grows(Expr value) {
    if (value instanceof Expr.Fold fold && isOwn(fold.list()) && fold.step().is(Fn.ADD)) {
      Expr added = fold.step().operand(fold.step().operand(0).equals(fold.state().ref()) ? 1 : 0);
      Column column = columnOf(added, fold);
      return fold.step().operands().contains(fold.state().ref())
          && Exprs.reads(fold.first()).isEmpty()
          && compiler.compile(fold.first()).type().isNumber()
          && column != null
          && Type.of(column).isNumber()
          && column.facts().least() >= 0;
    }
    return value.equals(Fn.HOPS.of(link.symbol().ref()));
  }

  /**
   * A fold that falls to a marker when a step fails, and that can never leave the marker again,
   * ends elsewhere only if every step passes.
   */
  private @Nullable Derived ofAbsorbing(Expr.Fold fold, Expr marker) {
    Expr step = fold.step();
    Expr whole = fold.list().is(Fn.TAIL) ? fold.list().operand(0) : fold.list();
    if (!step.is(Fn.CASE)
        || step.operands().size() != 3
        || !step.operand(2).equals(marker)
        || !isOwn(whole)) {
      return null;
    }
    Column column = columnOf(step.operand(1), fold);
    if (column == null
        || column.facts().gaps()
        || Exprs.conjuncts(step.operand(0)).stream()
            .noneMatch(test -> traps(test, fold, marker, column))) {
      return null;
    }
    Expr.Members list = (Expr.Members) whole;
    Expr later = rounds.later().element(list);
    Expr before =
        Exprs.substitute(step.operand(1), Map.of(fold.item(), rounds.earlier().element(list)));
    Rule pair =
        new Rule(
            Rule.Kind.PAIR,
            Exprs.substitute(step.operand(0), Map.of(fold.item(), later, fold.state(), before)));
    if (!fold.list().is(Fn.TAIL)) {
      Expr start =
          Exprs.substitute(step.operand(0), Map.of(fold.item(), later, fold.state(), fold.first()));
      return new Derived(List.of(pair, new Rule(Rule.Kind.FIRST, start)), link.min() > 0);
    }
    Expr head =
        Exprs.substitute(step.operand(1), Map.of(fold.item(), Fn.INDEX.of(list, Expr.integer(0))));
    return fold.first().equals(head) ? new Derived(List.of(pair), link.min() > 0) : null;
  }

  /** Whether the test fails for every member once the state is the marker. */
  private boolean traps(Expr test, Expr.Fold fold, Expr marker, Column column) {
    Type type = Type.of(column);
    List<Expr> rising = List.of(fold.state().ref(), fold.step().operand(1));
    boolean rises = test.operands().equals(rising);
    if ((!test.is(Fn.LESS) && !test.is(Fn.AT_MOST))
        || (!rises && !test.operands().equals(List.of(rising.get(1), rising.get(0))))
        || (!type.isExact() && type != Type.FLOAT)) {
      return false;
    }
    double edge =
        rises ? Math.nextUp(column.facts().most()) : Math.nextDown(column.facts().least());
    Expr extreme =
        new Expr.Literal(
            type.value(
                type == Type.FLOAT ? Double.doubleToLongBits(edge) : (long) edge,
                compiler.data.graph));
    Code beyond =
        compiler.compile(rises ? Fn.LESS.of(extreme, marker) : Fn.LESS.of(marker, extreme));
    return beyond.facts().constant() && beyond.value().equals(Values.TRUE);
  }

  /** A bound on the last of some ordered values bounds them all. */
  private @Nullable Derived ofEnds(Expr condition) {
    Expr test =
        Exprs.replace(
            condition,
            part -> {
              Expr.Members list = listAt(part);
              Long at = list == null ? null : Exprs.integer(part.operand(1));
              boolean isLast =
                  list != null
                      && ((at != null && at == -1)
                          || part.operand(1)
                              .equals(Fn.SUBTRACT.of(Expr.integer(0), Expr.integer(1))));
              return list == null || (!isLast && (at == null || at != 0))
                  ? null
                  : (isLast ? rounds.later() : rounds.first()).element(list);
            });
    List<Symbol> last =
        Stream.concat(rounds.later().nodes().stream(), rounds.later().relationships().stream())
            .toList();
    Expr onFirst = moved(test, rounds.first(), rounds.later());
    if (!Exprs.readsAny(test, last)) {
      return new Derived(List.of(new Rule(Rule.Kind.FIRST, onFirst)), link.min() > 0);
    }
    Expr key = Access.keyOf(test, last);
    Integer order = key == null ? null : orders.get(key);
    return key == null || order == null || Slopes.ofCondition(test, key, compiler) != -order
        ? null
        : new Derived(
            List.of(new Rule(onFirst.equals(test) ? Rule.Kind.EACH : Rule.Kind.SINCE_FIRST, test)),
            false);
  }

  /** Values that are totally ordered fail a comparison just when they pass its opposite. */
  private Expr positive(Expr test) {
    Expr inner = test.is(Fn.NOT) || test.is(Fn.NOT_TRUE) ? test.operand(0) : Exprs.NULL;
    if ((!inner.is(Fn.LESS) && !inner.is(Fn.AT_MOST)) || Exprs.isCostly(inner)) {
      return test;
    }
    Code left = compiler.compile(inner.operand(0));
    Code right = compiler.compile(inner.operand(1));
    return left.type() == right.type()
            && left.type().isExact()
            && (test.is(Fn.NOT) || !Code.Facts.of(left, right).nullable())
        ? (inner.is(Fn.LESS) ? Fn.AT_MOST : Fn.LESS).of(inner.operand(1), inner.operand(0))
        : test;
  }

  private @Nullable Column columnOf(Expr value, Expr.Fold fold) {
    Expr list = fold.list().is(Fn.TAIL) ? fold.list().operand(0) : fold.list();
    return value instanceof Expr.Property property && property.owner().equals(fold.item().ref())
        ? compiler.data.column(((Expr.Members) list).ofNodes(), property.key())
        : null;
  }

  private boolean isOwn(Expr list) {
    return list instanceof Expr.Members members
        && members.trail().equals(link.symbol().ref())
        && members.stride() == stride;
  }

  private Expr.@Nullable Members listAt(Expr member) {
    return member.is(Fn.INDEX) && isOwn(member.operand(0))
        ? (Expr.Members) member.operand(0)
        : null;
  }

  /** The constant by which the expression exceeds the base, or null. */
  private static @Nullable Long shift(Expr expr, Expr base) {
    Long by =
        (expr.is(Fn.ADD) || expr.is(Fn.SUBTRACT)) && expr.operand(0).equals(base)
            ? Exprs.integer(expr.operand(1))
            : null;
    return expr.equals(base)
        ? Long.valueOf(0)
        : by == null ? null : Long.valueOf(expr.is(Fn.ADD) ? by : -by);
  }

  static Expr moved(Expr test, Rounds.Round from, Rounds.Round to) {
    Map<Symbol, Expr> others = new HashMap<>();
    for (int place = 0; place < from.nodes().size(); place++) {
      others.put(from.nodes().get(place), to.nodes().get(place).ref());
    }
    for (int place = 0; place < from.relationships().size(); place++) {
      others.put(from.relationships().get(place), to.relationships().get(place).ref());
    }
    return Exprs.substitute(test, others);
  }
}
