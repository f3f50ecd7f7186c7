package org.dge.internal.pattern.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.dge.internal.pattern.Conjuncts;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.Operator;

/**
 * The values that a pattern's {@code WITH} clauses name. A small one stands in its name's place as
 * a tree, where the planner can seek by it. A large one, or one that cannot stand in every place,
 * is referred to, and {@link #close} has it computed once for the condition that reads it.
 */
final class NamedValues {
  /** The most parts that are repeated wherever a name is read. */
  private static final int MOST_REPEATED = 64;

  /** Cypher is slow to compile text, so a text counts as so many parts. */
  private static final int PARTS_OF_A_TEXT = 16;

  /** {@code varies} is true if it is volatile, or reads a value that is. */
  private record Named(Expr.Local reference, Expr value, boolean varies) {}

  /** A reference is a loop's variable whose level is below zero, and tells its place here. */
  private final List<Named> referred = new ArrayList<>();

  /** The conditions that read a volatile value, which must all see the same. */
  private final List<Expr> onVolatile = new ArrayList<>();

  private boolean hasLoops;
  private long parts;

  /** What the name is to stand for. */
  Expr define(String name, Expr value) {
    if (isReference(value) || (mayMove(value) && weight(value) <= MOST_REPEATED)) {
      hasLoops |= value.has(Expr.Local.class::isInstance);
      return value;
    }
    Expr.Local reference = new Expr.Local(name, -1 - referred.size());
    referred.add(new Named(reference, value, value.isRandom() || varies(value)));
    return reference;
  }

  boolean anyIsVolatile() {
    return referred.stream().anyMatch(Named::varies);
  }

  /** The conjuncts of a condition, with no reference left, but for those of {@link #rest}. */
  List<Expr> close(Expr condition) {
    if (referred.isEmpty() && !hasLoops) {
      return Conjuncts.of(condition);
    }
    List<Expr> closed = new ArrayList<>();
    Set<Expr> opened = new HashSet<>();
    ArrayDeque<Expr> open = new ArrayDeque<>(Conjuncts.of(condition));
    while (!open.isEmpty()) {
      Expr part = open.poll();
      if (varies(part)) {
        onVolatile.add(part);
      } else if (part instanceof Expr.Local reference) {
        open.addAll(opened.add(part) ? Conjuncts.of(named(reference.level()).value) : List.of());
      } else {
        closed.addAll(Conjuncts.of(bound(part, new TreeMap<>())));
      }
    }
    return closed;
  }

  /**
   * The one condition on all volatile values. Cypher gets even those that nothing reads, since an
   * unknown function could be an aggregate, which it then refuses.
   */
  Expr rest() {
    TreeMap<Integer, Integer> uses = new TreeMap<>();
    referred.stream()
        .filter(named -> named.value.isRandom())
        .forEach(named -> uses.put(named.reference.level(), 1));
    return uses.isEmpty()
        ? Expr.Constant.TRUE
        : bound(
            onVolatile.isEmpty() ? Expr.Constant.TRUE : Expr.of(Operator.AND, onVolatile), uses);
  }

  /** A value that is read once stands in that place, and any other is bound around the test. */
  private Expr bound(Expr test, NavigableMap<Integer, Integer> uses) {
    Map<Expr, Expr> inPlace = new HashMap<>();
    Expr whole = test;
    count(test, uses);
    // A value reads only earlier ones, whose levels are higher.
    while (!uses.isEmpty()) {
      Map.Entry<Integer, Integer> latest = uses.pollFirstEntry();
      Named named = named(latest.getKey());
      count(named.value, uses);
      if (latest.getValue() == 1 && mayMove(named.value)) {
        inPlace.put(named.reference, named.value);
      } else {
        whole =
            Expr.of(
                Operator.ANY,
                Expr.NAMED_VALUE,
                List.of(named.reference, Expr.of(Operator.LIST, named.value), whole));
      }
    }
    return numbered(whole, inPlace, 0, 0);
  }

  /** Gives each loop's variable the level of the place where it now stands. */
  private Expr numbered(Expr expr, Map<Expr, Expr> meanings, int level, int depth) {
    Limits.check(++parts, Limits.PARTS, "parts in its conditions");
    Limits.check(depth, 2 * Limits.OPERATOR_DEPTH, "nested operators");
    if (expr instanceof Expr.Local) {
      Expr meaning = requireNonNull(meanings.get(expr));
      return meaning instanceof Expr.Local
          ? meaning
          : numbered(meaning, meanings, level, depth + 1);
    }
    int position =
        expr instanceof Expr.Operation operation ? operation.operator().localPosition() : -1;
    if (position < 0) {
      return expr.withParts(part -> numbered(part, meanings, level, depth + 1));
    }
    List<Expr> operands = new ArrayList<>(expr.parts());
    Map<Expr, Expr> inner = new HashMap<>(meanings);
    int next = level;
    for (int place = 0; place <= position; place += 2) {
      Expr.Local variable = (Expr.Local) operands.get(place);
      operands.set(place, new Expr.Local(variable.name(), next++));
      operands.set(place + 1, numbered(operands.get(place + 1), meanings, level, depth + 1));
      inner.put(variable, operands.get(place));
    }
    Limits.check(next, Limits.LOOP_VARIABLES - 1, "nested loops and large named values");
    for (int place = position + 2; place < operands.size(); place++) {
      operands.set(place, numbered(operands.get(place), inner, next, depth + 1));
    }
    Expr.Operation loop = (Expr.Operation) expr;
    return Expr.of(loop.operator(), loop.name(), operands);
  }

  private Named named(int level) {
    return referred.get(-1 - level);
  }

  private boolean varies(Expr expr) {
    return expr.has(
        part ->
            part instanceof Expr.Local local && local.level() < 0 && named(local.level()).varies);
  }

  private static void count(Expr expr, Map<Integer, Integer> uses) {
    expr.walk(
        part -> {
          if (part instanceof Expr.Local local && local.level() < 0) {
            uses.merge(local.level(), 1, Integer::sum);
          }
        });
  }

  private static boolean mayMove(Expr value) {
    return !value.isRandom() && !value.hasGrouping();
  }

  private static boolean isReference(Expr expr) {
    return expr instanceof Expr.Local local && local.level() < 0;
  }

  /** What reads a large value is large too. */
  private static long weight(Expr expr) {
    long weight =
        isReference(expr) ? MOST_REPEATED : expr instanceof Expr.Foreign ? PARTS_OF_A_TEXT : 1;
    for (Expr part : expr.parts()) {
      weight += weight(part);
    }
    return weight;
  }
}
