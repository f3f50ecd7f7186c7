package org.dge.internal.pattern;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;

/**
 * Takes the lists that are only built to be read out of an expression. The size or an item of a
 * {@link ListView} comes from the list behind it, and a loop over a comprehension runs over that
 * one's source. No value changes, but an item that nothing reads can no longer fail.
 */
final class ListForms {
  private static final Expr ZERO = Expr.constant(Values.longValue(0));

  private final IndexRange range;
  private final Pattern pattern;

  /** For expressions that are only evaluated with the index in its range. */
  ListForms(IndexRange range) {
    this.range = range;
    this.pattern = range.pattern();
  }

  Expr normalise(Expr expr) {
    if (expr.parts().isEmpty()) {
      return expr;
    } else if (expr instanceof Expr.Operation loop && loop.operator().localPosition() >= 0) {
      return loop(loop);
    }
    Expr inner = expr.withParts(this::normalise);
    return inner instanceof Expr.Operation operation
        ? requireNonNullElse(plainer(operation), inner)
        : inner;
  }

  /** Whether it is {@code list[index]} with an index that cannot lie beyond the list. */
  boolean isWithinList(Expr pick) {
    ListView list = pick.as(Operator.INDEX) == null ? null : view(pick.parts().get(0));
    Lengths place = list == null ? null : range.number(pick.parts().get(1));
    return list != null && place != null && range.liesWithin(place, list);
  }

  private @Nullable Expr plainer(Expr.Operation operation) {
    Expr first = operation.operand(0);
    Builtin function = Builtin.calledBy(operation);
    if (function == Builtin.HEAD || function == Builtin.LAST) {
      return isDerived(first)
          ? item(first, Lengths.constant(function == Builtin.HEAD ? 0 : -1))
          : null;
    } else if (function == Builtin.SIZE) {
      ListView list = isDerived(first) ? view(first) : null;
      return list != null && hasExactSize(list) ? list.size().asExpr() : null;
    } else if (function == Builtin.IS_EMPTY) {
      return isEmpty(first);
    }
    return switch (operation.operator()) {
      case INDEX -> {
        Lengths place = range.number(operation.operand(1));
        yield place == null ? null : item(first, place);
      }
      case IN -> membership(first, operation.operand(1));
      case EQUAL, UNEQUAL, LESS, AT_MOST -> comparison(operation);
      default -> null;
    };
  }

  private @Nullable Expr comparison(Expr.Operation test) {
    for (int side = 0; side < 2 && test.operator() == Operator.EQUAL; side++) {
      if (test.operand(side) instanceof Expr.Constant constant
          && constant.value() instanceof SequenceValue list
          && list.isEmpty()) {
        return isEmpty(test.operand(1 - side));
      }
    }
    Lengths left = range.number(test.operand(0));
    Lengths right = left == null ? null : range.number(test.operand(1));
    Boolean value =
        (left == null || right == null) ? null : range.decide(test.operator(), left, right);
    return value == null ? null : Expr.constant(Values.booleanValue(value));
  }

  /** A constant is in a comprehension if any of its items equals it. */
  private @Nullable Expr membership(Expr value, Expr list) {
    Expr.Operation loop = list.as(Operator.COMPREHENSION);
    return loop != null && value instanceof Expr.Constant && view(loop.operand(1)) != null
        ? normalise(
            Expr.of(
                Operator.ANY,
                loop.operand(0),
                loop,
                Expr.of(Operator.EQUAL, loop.operand(0), value)))
        : null;
  }

  private @Nullable Expr isEmpty(Expr list) {
    return list.as(Operator.COMPREHENSION) != null && view(list.parts().get(1)) != null
        ? Expr.of(Operator.EQUAL, Builtin.SIZE.of(List.of(list)), ZERO)
        : null;
  }

  private @Nullable Expr item(Expr expr, Lengths written) {
    ListView list = view(expr);
    if (list == null || !hasExactSize(list)) {
      return null;
    }
    Lengths place =
        range.isBelow(written, Lengths.constant(0)) ? written.plus(1, list.size()) : written;
    if (!range.liesWithin(place, list)) {
      return range.isAtMost(list.size(), written) ? Expr.Constant.NULL : null;
    } else if (isDerived(expr)) {
      return normalise(list.item().apply(place.asExpr(range.index())));
    }
    // An index that is counted from the end of a path's list is left to the rules on its ends.
    return place.indexFactor() == 0 && place.repeatCount() > 0
        ? null
        : Simplifier.simplify(list.item().apply(place.asExpr(range.index())));
  }

  private Expr loop(Expr.Operation written) {
    int position = written.operator().localPosition();
    List<Expr> operands = new ArrayList<>(written.operands());
    for (int place = 1; place <= position + 1; place++) {
      operands.set(place, normalise(operands.get(place)));
    }
    Expr named = named(written.operator(), operands);
    if (named != null) {
      return normalise(named);
    }
    fuse(written.operator(), operands);
    ListForms inner = within(operands.get(position), operands.get(position + 1));
    for (int place = position + 2; place < operands.size(); place++) {
      operands.set(place, inner.normalise(operands.get(place)));
    }
    return Expr.of(written.operator(), written.name(), operands);
  }

  /** A quantifier over one list only gives that list a name. This is its test without the name. */
  private @Nullable Expr named(Operator loop, List<Expr> operands) {
    if ((loop != Operator.ANY && loop != Operator.ALL)
        || operands.get(1).as(Operator.LIST) == null
        || operands.get(1).parts().size() != 1) {
      return null;
    }
    Expr value = operands.get(1).parts().get(0);
    ListView list = view(value);
    return list != null
            && operands.get(2) instanceof Expr.Operation test
            && (Simplifier.isTest(test) || test.operator().isQuantifier())
            && new ListView(list.size(), list.item(), value.size()).fitsIn(test)
        ? test.replace(operands.get(0), value)
        : null;
  }

  /** Has a loop over a comprehension run over its source, and skip what it would have left out. */
  private void fuse(Operator loop, List<Expr> operands) {
    int position = loop.localPosition();
    Expr local = operands.get(position);
    Expr.Operation source = operands.get(position + 1).as(Operator.COMPREHENSION);
    if (source == null) {
      return;
    }
    List<Expr> bodies = operands.subList(position + 2, operands.size());
    Expr filter = source.operand(2);
    boolean filters = !filter.equals(Expr.Constant.TRUE);
    ListView mapped =
        view(
            Expr.of(
                Operator.COMPREHENSION,
                source.operand(0),
                source.operand(1),
                Expr.Constant.TRUE,
                source.operand(3)));
    if (mapped == null
        || !bodies.stream().allMatch(mapped::fitsIn)
        || ListView.hasLoop(filter)
        || !ListView.isPortable(filter)
        || (filters && loop == Operator.ALL_REDUCE)) {
      return;
    }
    Expr value = source.operand(3).replace(source.operand(0), local);
    bodies.replaceAll(body -> body.replace(local, value).rewrite(Simplifier::simplify));
    if (filters) {
      Expr skipped =
          loop == Operator.REDUCE
              ? operands.get(0)
              : Expr.constant(Values.booleanValue(loop == Operator.ALL));
      bodies.set(
          0,
          Expr.of(Operator.CASE, filter.replace(source.operand(0), local), bodies.get(0), skipped));
    }
    operands.set(position + 1, source.operand(1));
  }

  /** The forms for the body of a loop over the list. */
  private ListForms within(Expr local, Expr list) {
    boolean counts = Builtin.calledBy(list) == Builtin.RANGE && list.parts().size() == 2;
    Lengths first = counts ? Lengths.of(list.parts().get(0), pattern) : null;
    Lengths last = counts ? Lengths.of(list.parts().get(1), pattern) : null;
    if (first != null && last != null) {
      return new ListForms(new IndexRange(local, first, last, pattern));
    }
    return local.equals(range.index()) ? new ListForms(IndexRange.none(pattern)) : this;
  }

  private boolean hasExactSize(ListView list) {
    return range.isAtMost(Lengths.constant(0), list.size());
  }

  /** Whether it is made from another list, if it is a view at all. */
  private boolean isDerived(Expr list) {
    return list.as(Operator.LIST) == null && Sequence.of(list, pattern) == null;
  }

  private @Nullable ListView view(Expr list) {
    return ListView.of(list, pattern);
  }
}
