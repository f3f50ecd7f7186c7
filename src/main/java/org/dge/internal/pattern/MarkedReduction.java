package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * A {@code reduce} that turns to a marker when a step fails, and can never leave it, as in {@code
 * reduce(last = 0, x IN p | CASE WHEN last < x.t THEN x.t ELSE 9999 END) <> 9999}. That is a
 * condition on the first member, one on each two neighbours, and one on the last.
 */
final class MarkedReduction {
  private static final int MOST_PARTS = 128;

  private final Expr total;
  private final Expr item;
  private final Expr marker;
  private final Expr value;

  /** What must hold for the step to give the value. */
  private final List<Expr> passes;

  private MarkedReduction(Expr.Operation loop, Expr marker, Expr value, List<Expr> passes) {
    this.total = loop.operand(0);
    this.item = loop.operand(2);
    this.marker = marker;
    this.value = value;
    this.passes = passes;
  }

  /**
   * Conditions that together mean the same, or null. {@code variable} names a member, and {@code
   * neverHolds} knows the graph's values.
   */
  static @Nullable List<Expr> split(
      Expr condition,
      Pattern pattern,
      Function<Element, Expr> variable,
      Predicate<Expr> neverHolds) {
    List<Expr.Operation> loops = new ArrayList<>();
    condition.walk(
        part -> {
          if (part instanceof Expr.Operation inner && inner.operator().localPosition() >= 0) {
            loops.add(inner);
          }
        });
    Expr.Operation loop = loops.size() == 1 ? loops.get(0).as(Operator.REDUCE) : null;
    Expr tailOf = loop == null ? null : loop.operand(3).argumentOf(Builtin.TAIL);
    Sequence list =
        loop == null
                || condition.size() > MOST_PARTS
                || condition.has(Expr.Foreign.class::isInstance)
                || !Stream.of(
                        condition.replace(loop, Expr.Constant.TRUE),
                        loop.operand(4),
                        tailOf == null ? loop.operand(1) : Expr.Constant.TRUE)
                    .allMatch(part -> part.elements().stream().allMatch(Element::isFixed))
            ? null
            : Sequence.of(tailOf == null ? loop.operand(3) : tailOf, pattern);
    Element first = list == null ? null : list.at(0);
    Element last = list == null ? null : list.at(-1);
    MarkedReduction steps = loop == null ? null : of(loop);
    if (loop == null
        || list == null
        || first == null
        || last == null
        || steps == null
        || !neverHolds.test(condition.replace(loop, steps.marker))) {
      return null;
    }
    List<Expr> conditions = new ArrayList<>();
    for (Element member : list.members()) {
      if (steps.passes(steps.marker, variable.apply(member)).stream().noneMatch(neverHolds)) {
        return null;
      }
    }
    if (tailOf == null) {
      conditions.addAll(steps.passes(loop.operand(1), variable.apply(first)));
    } else if (!loop.operand(1)
        .equals(steps.after(variable.apply(first)).rewrite(Simplifier::simplify))) {
      // Over the tail, it must start as if the head had passed.
      return null;
    }
    for (List<Element> pair : list.neighbours()) {
      steps
          .passes(steps.after(variable.apply(pair.get(0))), variable.apply(pair.get(1)))
          .forEach(test -> conditions.add(test.asPartOfOneOn(pair)));
    }
    conditions.add(condition.replace(loop, steps.after(variable.apply(last))));
    return conditions;
  }

  /**
   * Null unless the step is a CASE whose branches all give one constant, but for one that forgets
   * the total.
   */
  private static @Nullable MarkedReduction of(Expr.Operation loop) {
    List<Expr> parts =
        loop.operand(4).as(Operator.CASE) == null ? List.of() : loop.operand(4).parts();
    int[] branches =
        IntStream.range(0, parts.size())
            .filter(place -> place % 2 == 1 || place == parts.size() - 1)
            .toArray();
    int[] varying =
        Arrays.stream(branches)
            .filter(place -> parts.get(place).has(Expr.Local.class::isInstance))
            .toArray();
    List<Expr> markers =
        Arrays.stream(branches)
            .mapToObj(parts::get)
            .filter(branch -> !branch.has(Expr.Local.class::isInstance))
            .distinct()
            .toList();
    if (varying.length != 1
        || markers.size() != 1
        || !markers.get(0).elements().isEmpty()
        || markers.get(0).readsLists()
        || parts.get(varying[0]).has(loop.operand(0)::equals)) {
      return null;
    }
    List<Expr> passes = new ArrayList<>();
    for (int test = 0; test < varying[0]; test += 2) {
      passes.add(
          test + 1 == varying[0]
              ? parts.get(test)
              : Expr.of(Operator.NOT, Simplifier.holds(parts.get(test))));
    }
    return new MarkedReduction(loop, markers.get(0), parts.get(varying[0]), passes);
  }

  private Expr after(Expr member) {
    return value.replace(item, member);
  }

  private List<Expr> passes(Expr before, Expr member) {
    return passes.stream()
        .map(
            test ->
                test.rewrite(
                    part ->
                        part.equals(total)
                            ? before
                            : part.equals(item) ? member : Simplifier.simplify(part)))
        .toList();
  }
}
