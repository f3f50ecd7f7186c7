package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a test that must hold throughout a {@link ListView}. Over a short list it is a
 * conjunction. Over a path it is a test of each index, of which the first and the last may have to
 * be taken apart, as in {@code i = 0 OR p[i - 1].on < p[i].on}.
 */
final class ViewQuantifier {
  private static final int MOST_UNROLLED = 32;

  private final Pattern pattern;
  private final UnaryOperator<Expr> namesMembers;
  private final Function<Expr.Operation, @Nullable List<Expr>> overIndexes;

  /**
   * @param namesMembers a rule that turns a pick such as {@code p[0]} into its element
   * @param overIndexes splits an {@code all} whose index only picks members, or gives null
   */
  ViewQuantifier(
      Pattern pattern,
      UnaryOperator<Expr> namesMembers,
      Function<Expr.Operation, @Nullable List<Expr>> overIndexes) {
    this.pattern = pattern;
    this.namesMembers = namesMembers;
    this.overIndexes = overIndexes;
  }

  /** Conditions that together mean the same as the test of every item, or null. */
  @Nullable List<Expr> split(Expr variable, Expr list, Expr test) {
    ListView view = ListView.of(list, pattern);
    return view == null || !view.fitsIn(test)
        ? null
        : split(IndexRange.of(variable, view, pattern), view.put(test, variable, variable));
  }

  /** Conditions that together mean the same as the test of every index, or null. */
  @Nullable List<Expr> split(IndexRange range, Expr test) {
    if (range.size().repeatCount() == 0 && range.size().constantPart() <= MOST_UNROLLED) {
      return LongStream.range(0, range.size().constantPart())
          .mapToObj(turn -> at(range.first().plus(1, Lengths.constant(turn)), range, test))
          .toList();
    }
    List<Expr> forwards = splitWithEndsApart(range, test);
    Expr mirrored =
        Expr.of(Operator.SUBTRACT, range.first().plus(1, range.last()).asExpr(), range.index());
    return forwards != null
        ? forwards
        : splitWithEndsApart(range, test.replace(range.index(), mirrored));
  }

  /** The expression for one index. */
  Expr at(Lengths index, IndexRange range, Expr expr) {
    return tidy(expr.replace(range.index(), index.asExpr()), IndexRange.none(pattern));
  }

  /** The expression without what a substitution or the range has settled. */
  Expr tidy(Expr expr, IndexRange range) {
    return new ListForms(range)
        .normalise(expr.rewrite(Simplifier::simplify))
        .rewrite(part -> Simplifier.simplify(namesMembers.apply(part)));
  }

  private @Nullable List<Expr> splitWithEndsApart(IndexRange range, Expr test) {
    for (int apart = 0; apart < 4; apart++) {
      List<Expr> conditions = splitInner(range.without(apart % 2, apart / 2), test);
      if (conditions == null) {
        continue;
      }
      List<Expr> ends = new ArrayList<>();
      if (apart % 2 == 1) {
        ends.add(at(range.first(), range, test));
      }
      if (apart / 2 == 1) {
        ends.add(at(range.last(), range, test));
      }
      // An empty range has no ends, and must not be held to their tests.
      if (range.isNeverEmpty() || ends.stream().allMatch(Expr.Constant.TRUE::equals)) {
        ends.addAll(conditions);
        return ends;
      }
    }
    return null;
  }

  private @Nullable List<Expr> splitInner(IndexRange range, Expr test) {
    Expr inner = tidy(test, range);
    Expr indexes = Builtin.RANGE.of(List.of(range.first().asExpr(), range.last().asExpr()));
    return inner.equals(Expr.Constant.TRUE)
        ? List.of()
        : overIndexes.apply((Expr.Operation) Expr.of(Operator.ALL, range.index(), indexes, inner));
  }
}
