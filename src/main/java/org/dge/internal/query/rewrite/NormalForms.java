package org.dge.internal.query.rewrite;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * One form for the many ways to say a thing about a list: a loop over a written list is unrolled,
 * and one over a mapped trail goes over the trail.
 */
public final class NormalForms {
  /** Unrolling may repeat operands, so its result is bounded. */
  private static final int LARGEST = 400;

  private static final Set<Fn> TESTS =
      EnumSet.of(
          Fn.AND,
          Fn.OR,
          Fn.XOR,
          Fn.NOT,
          Fn.NOT_TRUE,
          Fn.EQUAL,
          Fn.UNEQUAL,
          Fn.LESS,
          Fn.AT_MOST,
          Fn.IN,
          Fn.IS_NULL);

  private NormalForms() {}

  public static Expr of(Expr expr) {
    return Exprs.rewrite(expr, NormalForms::step);
  }

  /** The body with the symbol replaced, or null if that would be large or repeat costly work. */
  static @Nullable Expr applied(Expr body, Symbol symbol, Expr value) {
    long uses = Exprs.parts(body).filter(part -> symbol.equals(part.asSymbol())).count();
    boolean repeatsWork = Exprs.isCostly(value) && (uses > 1 || isInLoop(body, symbol));
    return repeatsWork || Exprs.parts(body).count() + uses * Exprs.parts(value).count() > LARGEST
        ? null
        : Exprs.substitute(body, Map.of(symbol, value));
  }

  static boolean isInLoop(Expr body, Symbol symbol) {
    return Exprs.has(
        body,
        part ->
            part instanceof Expr.Loop loop
                ? Exprs.reads(List.of(loop.test(), loop.value())).contains(symbol)
                : part instanceof Expr.Fold fold && Exprs.reads(fold.step()).contains(symbol));
  }

  private static Expr step(Expr expr) {
    Expr better =
        expr instanceof Expr.Loop loop
            ? loop(loop)
            : expr instanceof Expr.Fold fold
                ? fold(fold)
                : expr instanceof Expr.Call call && !call.operands().isEmpty() ? call(call) : null;
    return better == null ? expr : of(better);
  }

  private static @Nullable Expr call(Expr.Call call) {
    Expr first = call.operand(0);
    return switch (call.function()) {
      case NOT ->
          first.is(Fn.NOT) && isTest(first.operand(0))
              ? first.operand(0)
              : first.is(Fn.OR) || first.is(Fn.AND)
                  ? (first.is(Fn.OR) ? Fn.AND : Fn.OR)
                      .of(first.operands().stream().map(Fn.NOT::of).toList())
                  : null;
      case NODES, RELATIONSHIPS, LENGTH ->
          first instanceof Expr.Path path && !path.nullable()
              ? ofPath(call.function(), path)
              : null;
      case SIZE -> size(first);
      case HEAD, LAST ->
          isOfTrail(first) ? Fn.INDEX.of(first, Expr.integer(call.is(Fn.HEAD) ? 0 : -1)) : null;
      case SLICE ->
          isOfTrail(first)
                  && call.operands()
                      .subList(1, 3)
                      .equals(List.of(Expr.integer(1), Expr.integer(Integer.MAX_VALUE)))
              ? Fn.TAIL.of(first)
              : null;
      case TAIL ->
          first instanceof Expr.Loop map && isOfTrail(map)
              ? map.with(List.of(Fn.TAIL.of(map.list()), map.test(), map.value()))
              : null;
      // A property of null is null, as the member beyond a list's end is.
      case INDEX ->
          first instanceof Expr.Loop map
                  && isOfTrail(map)
                  && map.value() instanceof Expr.Property property
                  && property.owner().equals(map.item().ref())
              ? new Expr.Property(Fn.INDEX.of(map.list(), call.operand(1)), property.key())
              : null;
      case EQUAL -> Expr.integer(0).equals(call.operand(1)) ? isZero(first) : null;
      case LESS ->
          Expr.integer(0).equals(first) && isCount(call.operand(1))
              ? as(Expr.Subquery.Form.EXISTS, call.operand(1))
              : null;
      default -> null;
    };
  }

  private static @Nullable Expr size(Expr list) {
    if (list instanceof Expr.Members members) {
      return members.stride() == 1
          ? Fn.HOPS.of(members.trail())
          : members.ofNodes() || members.offset() > 0
              ? Fn.SIZE.of(new Expr.Members(members.trail(), false, 0, members.stride()))
              : null;
    } else if (list instanceof Expr.Loop map && isOfTrail(map)) {
      return Fn.SIZE.of(map.list());
    }
    return list instanceof Expr.Subquery subquery && subquery.kind() == Expr.Subquery.Form.COLLECT
        ? as(Expr.Subquery.Form.COUNT, subquery)
        : null;
  }

  private static @Nullable Expr isZero(Expr count) {
    if (isCount(count)) {
      return Fn.NOT.of(as(Expr.Subquery.Form.EXISTS, count));
    }
    return count.is(Fn.SIZE)
            && count.operand(0) instanceof Expr.Loop filter
            && filter.kind() == Expr.Loop.Kind.COMPREHENSION
        ? Expr.Loop.all(filter.item(), filter.list(), Fn.NOT_TRUE.of(filter.test()))
        : null;
  }

  private static Expr ofPath(Fn function, Expr.Path path) {
    List<Expr> parts = new ArrayList<>();
    for (int leg = 1; leg < path.operands().size(); leg += 2) {
      Expr link = path.operand(leg);
      boolean isTrail = requireNonNull(link.asSymbol()).kind() == Symbol.Kind.TRAIL;
      if (function == Fn.LENGTH) {
        parts.add(isTrail ? Fn.HOPS.of(link) : Expr.integer(1));
      } else {
        parts.add(
            isTrail
                ? new Expr.Members(link, function == Fn.NODES, 0, 1)
                : Fn.LIST.of(function == Fn.NODES ? path.operand(leg - 1) : link));
      }
    }
    if (function == Fn.NODES) {
      parts.add(Fn.LIST.of(path.operand(path.operands().size() - 1)));
    }
    return parts.stream()
        .reduce(Fn.ADD::of)
        .orElse(function == Fn.LENGTH ? Expr.integer(0) : Fn.LIST.of());
  }

  private static @Nullable Expr loop(Expr.Loop loop) {
    Expr list = loop.list();
    if (list instanceof Expr.Loop map && isOfTrail(map)) {
      Symbol item = Symbol.value(map.item().toString());
      Expr test = applied(loop.test(), loop.item(), mapped(map, item));
      Expr value = applied(loop.value(), loop.item(), mapped(map, item));
      return test == null || value == null
          ? null
          : new Expr.Loop(loop.kind(), item, map.list(), test, value);
    } else if (loop.kind() != Expr.Loop.Kind.ALL) {
      return null;
    } else if (list.is(Fn.ADD) && isList(list) && !hasSubquery(loop.test())) {
      return Exprs.and(
          list.operands().stream()
              .map(part -> Expr.Loop.all(loop.item(), part, loop.test()))
              .toList());
    } else if (!list.is(Fn.LIST)
        || hasSubquery(loop.test())
        || list.operands().size() * Exprs.parts(loop.test()).count() > LARGEST) {
      return null;
    }
    List<Expr> tests = new ArrayList<>(isTest(loop.test()) ? List.of() : List.of(Exprs.TRUE));
    for (Expr member : list.operands()) {
      Expr test = applied(loop.test(), loop.item(), member);
      if (test == null) {
        return null;
      }
      tests.add(test);
    }
    return Exprs.and(tests);
  }

  private static @Nullable Expr fold(Expr.Fold fold) {
    if (fold.list() instanceof Expr.Loop map && isOfTrail(map)) {
      Symbol item = Symbol.value(map.item().toString());
      Expr step = applied(fold.step(), fold.item(), mapped(map, item));
      return step == null
          ? null
          : new Expr.Fold(fold.state(), fold.first(), item, map.list(), step);
    } else if (!fold.list().is(Fn.LIST) || hasSubquery(fold.step())) {
      return null;
    }
    Expr state = fold.first();
    for (Expr member : fold.list().operands()) {
      Expr step = applied(fold.step(), fold.item(), member);
      state = step == null ? null : applied(step, fold.state(), state);
      if (state == null) {
        return null;
      }
    }
    return state;
  }

  /**
   * A comprehension may have been copied, so a loop that takes its place needs a symbol of its own.
   */
  private static Expr mapped(Expr.Loop map, Symbol item) {
    return Exprs.substitute(map.value(), Map.of(map.item(), item.ref()));
  }

  /** Whether it is a trail's members, or a value for each of them. */
  private static boolean isOfTrail(Expr list) {
    return list instanceof Expr.Members
        || (list.is(Fn.TAIL) && isOfTrail(list.operand(0)))
        || (list instanceof Expr.Loop map
            && map.kind() == Expr.Loop.Kind.COMPREHENSION
            && map.test().equals(Exprs.TRUE)
            && isOfTrail(map.list()));
  }

  /** Whether it is a list, and never null. */
  private static boolean isList(Expr expr) {
    return expr.is(Fn.LIST)
        || (expr instanceof Expr.Members members
            && !requireNonNull(members.trail().asSymbol()).isNullable())
        || (expr.is(Fn.ADD) && expr.operands().stream().allMatch(NormalForms::isList));
  }

  private static boolean isTest(Expr expr) {
    return (expr instanceof Expr.Call call && TESTS.contains(call.function()))
        || expr instanceof Expr.HasLabels
        || (expr instanceof Expr.Loop loop && loop.kind() != Expr.Loop.Kind.COMPREHENSION)
        || (expr instanceof Expr.Subquery subquery && subquery.kind() == Expr.Subquery.Form.EXISTS);
  }

  /** Its body is not among its parts, so copies of it could grow unseen. */
  private static boolean hasSubquery(Expr expr) {
    return Exprs.has(expr, Expr.Subquery.class::isInstance);
  }

  private static boolean isCount(Expr expr) {
    return expr instanceof Expr.Subquery subquery && subquery.kind() == Expr.Subquery.Form.COUNT;
  }

  private static Expr as(Expr.Subquery.Form kind, Expr expr) {
    Expr.Subquery subquery = (Expr.Subquery) expr;
    return new Expr.Subquery(
        kind, subquery.body(), Exprs.TRUE, subquery.imports(), subquery.operands());
  }
}
