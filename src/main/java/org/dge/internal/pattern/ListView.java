package org.dge.internal.pattern;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/**
 * The one form of a list that is known before any match: its size, and its item at each index. A
 * path's members, a written list of elements or properties and a range have it, and so does any
 * tail, slice, reversal or map of a list that has it. Such a list is never null.
 *
 * @param size below zero only where the list is empty
 * @param item gives the item, with no loop in it, for an index that lies within the list
 * @param parts at least the size of the item's expression
 */
record ListView(Lengths size, UnaryOperator<Expr> item, int parts) {
  /** Putting an item in a variable's place multiplies their sizes, so the product is bounded. */
  private static final int MOST_PARTS = 1 << 13;

  private static final Lengths ONE = Lengths.constant(1);

  /** Null unless the expression is such a list. */
  static @Nullable ListView of(Expr list, Pattern pattern) {
    Sequence members = Sequence.of(list, pattern);
    if (members != null || isWrittenOut(list)) {
      return new ListView(
          members != null ? new Lengths(members.size()) : Lengths.constant(list.parts().size()),
          index -> Expr.of(Operator.INDEX, list, index),
          4);
    }
    if (!(list instanceof Expr.Operation operation)) {
      return null;
    }
    Builtin function = Builtin.calledBy(list);
    if (function == Builtin.RANGE) {
      return ofRange(list.parts(), pattern);
    } else if (operation.operator() == Operator.COMPREHENSION) {
      return operation.operand(2).equals(Expr.Constant.TRUE) ? ofMap(operation, pattern) : null;
    }
    ListView whole =
        function == Builtin.TAIL
                || function == Builtin.REVERSE
                || operation.operator() == Operator.SLICE
            ? of(operation.operand(0), pattern)
            : null;
    if (whole == null) {
      return null;
    }
    return function == null
        ? whole.slice(operation.operand(1), operation.operand(2), pattern)
        : function == Builtin.TAIL ? whole.between(1, whole.size) : whole.reversed();
  }

  /** Whether the body can take an item wherever it names one, and not grow too large. */
  boolean fitsIn(Expr body) {
    return (long) parts * body.size() <= MOST_PARTS && isPortable(body);
  }

  /** Text that Cypher evaluates on a match must stay where it was written, behind its guards. */
  static boolean isPortable(Expr expr) {
    return !expr.has(
        part ->
            part instanceof Expr.Foreign text
                && (!text.arguments().isEmpty() || text.source().random()));
  }

  static boolean hasLoop(Expr expr) {
    return expr.has(
        part -> part instanceof Expr.Operation inner && inner.operator().localPosition() >= 0);
  }

  /** The body with the variable standing for the item at the index. */
  Expr put(Expr body, Expr variable, Expr index) {
    return body.replace(variable, item.apply(index));
  }

  Lengths lastIndex() {
    return size.plus(-1, ONE);
  }

  private static boolean isWrittenOut(Expr list) {
    return list.as(Operator.LIST) != null
        && list.parts().stream()
            .allMatch(item -> item instanceof Expr.Variable || item instanceof Expr.Property);
  }

  private static @Nullable ListView ofRange(List<Expr> arguments, Pattern pattern) {
    Lengths from = Lengths.of(arguments.get(0), pattern);
    Lengths to = Lengths.of(arguments.get(1), pattern);
    Long step = arguments.size() == 2 ? Long.valueOf(1) : arguments.get(2).asInteger();
    if (from == null || to == null || step == null || (step != 1 && step != -1)) {
      return null;
    }
    return new ListView(
        ONE.plus(step.intValue(), to.plus(-1, from)),
        index -> Expr.of(step > 0 ? Operator.ADD : Operator.SUBTRACT, arguments.get(0), index),
        arguments.get(0).size() + 2);
  }

  private static @Nullable ListView ofMap(Expr.Operation loop, Pattern pattern) {
    ListView source = of(loop.operand(1), pattern);
    Expr value = loop.operand(3);
    return source == null || hasLoop(value) || !source.fitsIn(value)
        ? null
        : new ListView(
            source.size,
            index -> source.put(value, loop.operand(0), index),
            source.parts * value.size());
  }

  private @Nullable ListView slice(Expr from, Expr to, Pattern pattern) {
    Long start = from.asInteger();
    Lengths end =
        Objects.equals(to.asInteger(), (long) Integer.MAX_VALUE) ? size : Lengths.of(to, pattern);
    if (start == null || start < 0 || start > Integer.MAX_VALUE || end == null) {
      return null;
    } else if (end.repeatCount() == 0 && end.constantPart() < 0) {
      return between(start, size.plus(1, end));
    }
    boolean endsWithin =
        end.least(pattern.repeats()) >= 0 && size.plus(-1, end).least(pattern.repeats()) >= 0;
    return endsWithin || (to.asInteger() != null && end.equals(size)) ? between(start, end) : null;
  }

  private ListView between(long start, Lengths end) {
    Expr skipped = Expr.constant(Values.longValue(start));
    return new ListView(
        end.plus(-1, Lengths.constant(start)),
        index -> item.apply(Expr.of(Operator.ADD, index, skipped)),
        parts + 2);
  }

  private ListView reversed() {
    Expr last = lastIndex().asExpr();
    return new ListView(
        size, index -> item.apply(Expr.of(Operator.SUBTRACT, last, index)), parts + last.size());
  }
}
