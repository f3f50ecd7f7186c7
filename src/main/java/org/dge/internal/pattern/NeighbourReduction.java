package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * An {@code allReduce} whose accumulator only remembers the member before, as in {@code allReduce(s
 * = {}, r IN p | {last: s.now, now: r.on}, s.last IS NULL OR s.last < s.now)}. That is a condition
 * on the first member and one on each two neighbours, which the walk can seek by.
 */
final class NeighbourReduction {
  /** Writing two steps out can cube an expression's size. */
  private static final int MOST_PARTS = 192;

  private final Expr total;
  private final Expr item;
  private final Expr step;
  private final Expr test;

  private NeighbourReduction(Expr.Operation loop) {
    this.total = loop.operand(0);
    this.item = loop.operand(2);
    this.step = loop.operand(4);
    this.test = loop.operand(5);
  }

  /** Conditions that together mean the same, or null. {@code variable} names a member. */
  static @Nullable List<Expr> split(
      Expr.Operation loop, Sequence list, Function<Element, Expr> variable) {
    Element first = list.at(0);
    if (first == null || !canBeWrittenOut(loop)) {
      return null;
    }
    NeighbourReduction reduction = new NeighbourReduction(loop);
    List<Expr> conditions = new ArrayList<>();
    conditions.add(reduction.passes(loop.operand(1), variable.apply(first)));
    for (List<Element> pair : list.neighbours()) {
      Expr condition =
          reduction.passes(
              reduction.afterPassing(variable.apply(pair.get(0))), variable.apply(pair.get(1)));
      if (condition.has(reduction.total::equals)) {
        return null;
      }
      conditions.add(condition.asPartOfOneOn(pair));
    }
    return conditions;
  }

  /** An inner loop, or text for Cypher, would share a variable with its own copy. */
  private static boolean canBeWrittenOut(Expr.Operation loop) {
    int[] parts = {0};
    loop.walk(part -> parts[0]++);
    return parts[0] <= MOST_PARTS
        && loop.operands().stream()
            .noneMatch(
                operand ->
                    operand.has(
                        part ->
                            (part instanceof Expr.Operation inner
                                    && inner.operator().localPosition() >= 0)
                                || (part instanceof Expr.Foreign foreign
                                    && foreign.has(Expr.Local.class::isInstance))));
  }

  /** Whether the test holds after one more step. */
  private Expr passes(Expr before, Expr member) {
    Expr after = with(step, before, member);
    Expr.Operation guarded = guarded(after);
    return guarded == null
        ? with(test, after, member)
        : Expr.of(Operator.AND, guarded.operand(0), with(test, guarded.operand(1), member));
  }

  /** The accumulator after a member, from any before it, given that the test has held. */
  private Expr afterPassing(Expr member) {
    Expr after = with(step, total, member);
    Expr.Operation guarded = guarded(after);
    if (guarded != null) {
      return guarded.operand(1);
    }
    Expr held = with(test, after, member);
    return Simplifier.isTest(held)
            && (after.as(Operator.MAP) != null || after.as(Operator.LIST) != null)
        ? after.withParts(part -> part.equals(held) ? Expr.Constant.TRUE : part)
        : after;
  }

  /**
   * The accumulator as {@code CASE WHEN … THEN … END}, if the test only asks that it is not null.
   */
  private Expr.@Nullable Operation guarded(Expr accumulator) {
    Expr.Operation choice = accumulator.as(Operator.CASE);
    return choice != null
            && choice.operands().size() == 3
            && choice.operand(2).equals(Expr.Constant.NULL)
            && test.equals(Expr.of(Operator.NOT, Expr.of(Operator.IS_NULL, total)))
        ? choice
        : null;
  }

  private Expr with(Expr expr, Expr accumulator, Expr member) {
    return expr.rewrite(
        part ->
            part.equals(total)
                ? accumulator
                : part.equals(item) ? member : Simplifier.simplify(part));
  }
}
