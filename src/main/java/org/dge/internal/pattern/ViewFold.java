package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/**
 * The one form of a condition on a fold over a {@link ListView}: a {@code reduce}, an {@code
 * allReduce}, or the size of a filtered list.
 *
 * @param step the next value of {@code total}, by the range's index
 * @param afterEach what must hold of {@code total} after every step
 * @param atEnd what must hold of its last value
 */
record ViewFold(IndexRange range, Expr total, Expr first, Expr step, Expr afterEach, Expr atEnd) {
  private static final Expr COUNT = new Expr.Local("dge count", 0);
  private static final Expr ZERO = Expr.constant(Values.longValue(0));
  private static final Expr ONE = Expr.constant(Values.longValue(1));

  /** The condition as one on each of the folds that it has outside any loop. */
  static List<ViewFold> in(Expr condition, Pattern pattern) {
    List<ViewFold> folds = new ArrayList<>();
    collect(condition, condition, pattern, folds);
    return folds;
  }

  private static void collect(Expr part, Expr condition, Pattern pattern, List<ViewFold> folds) {
    if (!(part instanceof Expr.Operation operation)) {
      return;
    }
    ViewFold fold =
        operation.operator() == Operator.REDUCE
                || (operation.operator() == Operator.ALL_REDUCE && part.equals(condition))
            ? ofReduction(operation, condition, pattern)
            : part.argumentOf(Builtin.SIZE) instanceof Expr.Operation filter
                    && filter.operator() == Operator.COMPREHENSION
                ? ofCount(part, filter, condition, pattern)
                : null;
    if (fold != null) {
      folds.add(fold.onLag());
    } else if (operation.operator().localPosition() < 0) {
      part.parts().forEach(inner -> collect(inner, condition, pattern, folds));
    }
  }

  private static @Nullable ViewFold ofReduction(
      Expr.Operation loop, Expr condition, Pattern pattern) {
    ListView list = ListView.of(loop.operand(3), pattern);
    if (list == null || !list.fitsIn(condition) || ListView.hasLoop(loop.operand(1))) {
      return null;
    }
    Expr index = loop.operand(2);
    boolean testsEach = loop.operator() == Operator.ALL_REDUCE;
    Expr rest = condition.replace(loop, loop.operand(0));
    // Another loop may have a variable that is spelled like the total.
    return !testsEach && condition.replace(loop, ZERO).has(loop.operand(0)::equals)
        ? null
        : new ViewFold(
            IndexRange.of(index, list, pattern),
            loop.operand(0),
            loop.operand(1),
            list.put(loop.operand(4), index, index),
            testsEach ? list.put(loop.operand(5), index, index) : Expr.Constant.TRUE,
            testsEach ? Expr.Constant.TRUE : rest);
  }

  private static @Nullable ViewFold ofCount(
      Expr count, Expr.Operation filter, Expr condition, Pattern pattern) {
    ListView list = ListView.of(filter.operand(1), pattern);
    if (list == null || !list.fitsIn(condition)) {
      return null;
    }
    Expr index = filter.operand(0);
    IndexRange range = IndexRange.of(index, list, pattern);
    Expr passes = list.put(filter.operand(2), index, index);
    Expr step = Expr.of(Operator.CASE, passes, Expr.of(Operator.ADD, COUNT, ONE), COUNT);
    return new ViewFold(
        range, COUNT, ZERO, step, Expr.Constant.TRUE, condition.replace(count, COUNT));
  }

  /**
   * A count that must come to about the list's size has no one live state, but its lag behind the
   * index has. This gives the fold on that lag, and leaves any other as it is.
   */
  private ViewFold onLag() {
    int side = Simplifier.isComparison(atEnd) ? atEnd.parts().indexOf(total) : -1;
    Lengths goal = side < 0 ? null : Lengths.of(atEnd.parts().get(1 - side), range.pattern());
    Lengths excess = goal == null ? null : goal.plus(-1, range.size());
    if (excess == null
        || excess.repeatCount() > 0
        || Math.abs(excess.constantPart()) > 1
        || isZeroOrOne(atEnd.parts().get(1 - side))
        || !range.isAtMost(Lengths.constant(0), range.size())
        || !isZeroOrOne(first)
        || !counts(step)) {
      return this;
    }
    return new ViewFold(
        range,
        total,
        first,
        Expr.of(Operator.SUBTRACT, step, ONE),
        afterEach,
        atEnd.withParts(part -> part.equals(total) ? total : excess.asExpr()));
  }

  /** Whether the value is the total plus 0 or 1, by tests that do not read the total. */
  private boolean counts(Expr value) {
    int side = value.as(Operator.ADD) == null ? -1 : value.parts().indexOf(total);
    return side >= 0
        ? givesZeroOrOne(value.parts().get(1 - side))
        : value.equals(total) || holdsInEachBranch(value, this::counts);
  }

  private boolean givesZeroOrOne(Expr value) {
    return isZeroOrOne(value) || holdsInEachBranch(value, this::givesZeroOrOne);
  }

  private boolean holdsInEachBranch(Expr value, Predicate<Expr> test) {
    List<Expr> parts = value.parts();
    return value.as(Operator.CASE) != null
        && IntStream.range(0, parts.size())
            .allMatch(
                place ->
                    (place % 2 == 1 || place == parts.size() - 1)
                        ? test.test(parts.get(place))
                        : !parts.get(place).has(total::equals));
  }

  private static boolean isZeroOrOne(Expr value) {
    return value.equals(ZERO) || value.equals(ONE);
  }
}
