package org.dge.internal.pattern;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;

/**
 * Brings the many spellings of a condition on a list to the few that {@link ListRules} knows. No
 * answer changes.
 */
final class Wordings {
  private static final Set<Operator> KEEP_NULL =
      EnumSet.of(
          Operator.FIELD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.NEGATE,
          Operator.ADD);
  private static final Set<Builtin> FUNCTIONS_THAT_KEEP_NULL =
      EnumSet.of(
          Builtin.ABS,
          Builtin.DATE,
          Builtin.DATE_TIME,
          Builtin.TO_FLOAT,
          Builtin.TO_INTEGER,
          Builtin.ROUND,
          Builtin.ID,
          Builtin.TYPE);
  private static final Expr ONE = Expr.constant(Values.longValue(1));

  private final Pattern pattern;

  Wordings(Pattern pattern) {
    this.pattern = pattern;
  }

  /** A rule for {@link Expr#rewrite}. */
  Expr normalise(Expr expr) {
    if (!(expr instanceof Expr.Operation operation) || operation.operands().isEmpty()) {
      return expr;
    }
    Expr plainer =
        operation.operator().localPosition() >= 0
            ? withoutGuard(fused(operation))
            : ofMapped(operation);
    return requireNonNullElse(plainer.equals(expr) ? ofFiltered(operation) : plainer, expr);
  }

  /** {@code [x IN list | value]} over a list of the pattern, whose value has no loop of its own. */
  private Expr.@Nullable Operation mapped(Expr expr) {
    Expr.Operation loop = expr.as(Operator.COMPREHENSION);
    return loop != null
            && loop.operand(2).equals(Expr.Constant.TRUE)
            && Sequence.of(
                    requireNonNullElse(loop.operand(1).argumentOf(Builtin.TAIL), loop.operand(1)),
                    pattern)
                != null
            && !loop.operand(3)
                .has(
                    part ->
                        part instanceof Expr.Foreign
                            || (part instanceof Expr.Operation inner
                                && inner.operator().localPosition() >= 0))
        ? loop
        : null;
  }

  /** A member or the tail of such a list comes from the list's own, and so does its size. */
  private Expr ofMapped(Expr.Operation operation) {
    Builtin function = Builtin.calledBy(operation);
    boolean picks =
        function == Builtin.HEAD
            || function == Builtin.LAST
            || operation.operator() == Operator.INDEX;
    Expr.Operation loop =
        picks || function == Builtin.SIZE || function == Builtin.TAIL
            ? mapped(operation.operand(0))
            : null;
    if (loop == null || (picks && !keepsNull(loop.operand(3), loop.operand(0)))) {
      return operation;
    }
    Expr ofList = with(operation, 0, loop.operand(1));
    return picks
        ? loop.operand(3).replace(loop.operand(0), ofList)
        : function == Builtin.TAIL ? with(loop, 1, ofList) : ofList;
  }

  private static boolean keepsNull(Expr value, Expr variable) {
    return value.equals(variable)
        || (value instanceof Expr.Operation operation
            && (KEEP_NULL.contains(operation.operator())
                || FUNCTIONS_THAT_KEEP_NULL.contains(Builtin.calledBy(value)))
            && operation.operands().stream().anyMatch(operand -> keepsNull(operand, variable)));
  }

  /** A loop over such a list runs over the list itself. */
  private Expr.Operation fused(Expr.Operation loop) {
    int position = loop.operator().localPosition();
    Expr.Operation inner = mapped(loop.operand(position + 1));
    if (inner == null || loop.has(Expr.Foreign.class::isInstance)) {
      return loop;
    }
    Expr local = loop.operand(position);
    Expr value = inner.operand(3).replace(inner.operand(0), local);
    Expr.Operation fused = with(loop, position + 1, inner.operand(1));
    for (int body = position + 2; body < loop.operands().size(); body++) {
      fused = with(fused, body, loop.operand(body).replace(local, value));
    }
    return fused;
  }

  /** A test that lets off the first or the last number of a range has a shorter range. */
  private Expr withoutGuard(Expr.Operation loop) {
    boolean holds = loop.operator() == Operator.ALL;
    if (loop.operator().localPosition() != 0
        || loop.operator() == Operator.SINGLE
        || Builtin.calledBy(loop.operand(1)) != Builtin.RANGE
        || loop.operand(1).parts().size() != 2) {
      return loop;
    }
    Expr.Operation range = (Expr.Operation) loop.operand(1);
    List<Expr> parts = loop.operand(2).parts();
    boolean isCase =
        holds
            && loop.operand(2).as(Operator.CASE) != null
            && parts.size() == 3
            && parts.get(1).equals(Expr.Constant.TRUE);
    Expr.Operation test =
        (isCase ? Expr.of(Operator.OR, parts.get(0), parts.get(2)) : loop.operand(2))
            .as(holds ? Operator.OR : Operator.AND);
    for (int place = 0; test != null && place < (isCase ? 1 : test.operands().size()); place++) {
      int end = endLetOff(test.operand(place), holds, loop.operand(0), range);
      if (end >= 0) {
        Expr rest =
            Simplifier.simplify(
                with(test, place, holds ? Expr.Constant.FALSE : Expr.Constant.TRUE));
        return withoutGuard(
            with(
                with(
                    loop,
                    1,
                    with(
                        range,
                        end,
                        Expr.of(
                            end == 0 ? Operator.ADD : Operator.SUBTRACT, range.operand(end), ONE))),
                2,
                rest));
      }
    }
    return loop;
  }

  /** The end of the range at which alone the guard has the given value: 0, 1, or else -1. */
  private int endLetOff(Expr guard, boolean value, Expr index, Expr.Operation range) {
    int side =
        guard.parts().size() == 2 && guard instanceof Expr.Operation
            ? guard.parts().indexOf(index)
            : -1;
    Lengths other = side < 0 ? null : Lengths.of(guard.parts().get(1 - side), pattern);
    if (other == null) {
      return -1;
    }
    Operator operator = ((Expr.Operation) guard).operator();
    for (int end = 0; end < 2; end++) {
      Lengths limit = Lengths.of(range.operand(end), pattern);
      boolean isOrder =
          (operator == Operator.LESS || operator == Operator.AT_MOST) && (side == end) == value;
      long inwards = isOrder && (operator == Operator.LESS) == value ? 1 - 2L * end : 0;
      if (limit != null
          && (isOrder || operator == (value ? Operator.EQUAL : Operator.UNEQUAL))
          && other.equals(limit.plus(1, Lengths.constant(inwards)))) {
        return end;
      }
    }
    return -1;
  }

  /** That a filter leaves nothing, or all, is a test of each member. */
  private @Nullable Expr ofFiltered(Expr.Operation test) {
    Operator operator = test.operator();
    if (Builtin.calledBy(test) == Builtin.IS_EMPTY) {
      return each(test.operand(0), false);
    }
    for (int side = 0;
        side
            < (operator == Operator.EQUAL
                ? 2
                : operator == Operator.LESS || operator == Operator.AT_MOST ? 1 : 0);
        side++) {
      Expr other = test.operand(1 - side);
      Expr filter = test.operand(side).argumentOf(Builtin.SIZE);
      if (operator == Operator.EQUAL
          && other instanceof Expr.Constant constant
          && constant.value() instanceof SequenceValue list
          && list.isEmpty()) {
        return each(test.operand(side), false);
      } else if (filter != null
          && Objects.equals(other.asInteger(), operator == Operator.LESS ? 1L : 0L)) {
        return each(filter, false);
      } else if (filter != null
          && operator == Operator.EQUAL
          && filter.as(Operator.COMPREHENSION) != null
          && filter.parts().get(1).equals(other.argumentOf(Builtin.SIZE))) {
        return each(filter, true);
      }
    }
    return null;
  }

  private @Nullable Expr each(Expr filter, boolean passes) {
    Expr.Operation loop = filter.as(Operator.COMPREHENSION);
    if (loop == null
        || loop.has(Expr.Foreign.class::isInstance)
        || !Simplifier.isTest(loop.operand(2))
        || (Sequence.of(loop.operand(1), pattern) == null && !isRangeOfLengths(loop.operand(1)))) {
      return null;
    }
    Expr holds = Simplifier.holds(loop.operand(2));
    return Expr.of(
        Operator.ALL,
        loop.operand(0),
        loop.operand(1),
        passes ? holds : Expr.of(Operator.NOT, holds));
  }

  private boolean isRangeOfLengths(Expr list) {
    return Builtin.calledBy(list) == Builtin.RANGE
        && list.parts().stream().allMatch(end -> Lengths.of(end, pattern) != null);
  }

  private static Expr.Operation with(Expr.Operation operation, int place, Expr operand) {
    List<Expr> operands = new ArrayList<>(operation.operands());
    operands.set(place, operand);
    return (Expr.Operation) Expr.of(operation.operator(), operation.name(), operands);
  }
}
