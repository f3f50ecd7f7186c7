package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Restates a condition on a fold as tests of its first member, of each two neighbours and of its
 * last, which a walk can seek by.
 *
 * <p>It runs the step on symbols, down each of its branches. A state is <em>lost</em> if no further
 * steps can make the condition true, which {@link ValueFacts} shows by intervals. Suppose that
 * every branch, from the first value and from the <em>live</em> state of the index before, ends in
 * a lost state or in the live state of its own index. Then by induction the condition holds just
 * when each step takes a branch to the live state, and the last of those passes. So it makes no
 * difference whether a failure is kept as a marker, a null, a flag or a count.
 */
final class FoldInduction {
  private static final int MOST_PARTS = 512;
  private static final int MOST_BRANCHES = 64;
  private static final Expr TRUE = Expr.Constant.TRUE;
  private static final Expr FALSE = Expr.Constant.FALSE;

  private final ViewFold fold;
  private final IndexRange range;
  private final ViewQuantifier indexes;
  private final ValueFacts facts;
  private final Expr step;
  private final ValueFacts.Reduction future;

  /** The one state after the step at an index that is not lost, once a branch has ended in it. */
  private @Nullable Expr live;

  private int branchesLeft = MOST_BRANCHES;

  private FoldInduction(ViewFold fold, ViewQuantifier indexes, ValueFacts facts) {
    this.fold = fold;
    this.range = fold.range();
    this.indexes = indexes;
    this.facts = facts;
    this.step = tidy(fold.step());
    boolean testsEach = !fold.afterEach().equals(TRUE);
    this.future =
        new ValueFacts.Reduction(
            fold.total(),
            testsEach ? fold.total() : step,
            tidy(testsEach ? fold.afterEach() : fold.atEnd()),
            new ListForms(range)::isWithinList);
  }

  /** Conditions that together mean the same, or null. */
  static @Nullable List<Expr> split(ViewFold fold, ViewQuantifier indexes, ValueFacts facts) {
    return fold.step().size() + fold.first().size() > MOST_PARTS || firstChoice(fold.step()) == null
        ? null
        : new FoldInduction(fold, indexes, facts).split();
  }

  private @Nullable List<Expr> split() {
    Expr first = tidy(fold.first());
    Expr firstPasses = reachesLive(tidy(step.replace(fold.total(), first)));
    Expr state = live;
    if (firstPasses == null || state == null || ListView.hasLoop(state)) {
      return null;
    }
    Expr before =
        state.replace(
            range.index(), Expr.of(Operator.ADD, range.index(), Lengths.constant(-1).asExpr()));
    // A fold from the head over the tail starts as if a step before its first had passed.
    boolean startsLive = first.isSameAs(at(range.first(), before));
    boolean hasLastState =
        startsLive
            ? !state.has(range.index()::equals) || range.isAtMost(Lengths.constant(0), range.size())
            : range.isNeverEmpty();
    Expr passes = hasLastState ? reachesLive(tidy(step.replace(fold.total(), before))) : null;
    List<Expr> later =
        passes == null ? null : indexes.split(range.without(startsLive ? 0 : 1, 0), passes);
    if (later == null) {
      return null;
    }
    List<Expr> conditions = new ArrayList<>();
    if (!startsLive) {
      conditions.add(at(range.first(), firstPasses));
    }
    conditions.addAll(later);
    conditions.add(tidy(fold.atEnd().replace(fold.total(), at(range.last(), state)), noIndex()));
    return conditions.stream()
        .map(one -> facts.decided(one).asPartOfOneOn(one.elements()))
        .toList();
  }

  /**
   * A test that is true just when the state is the live one. Null if it can be a third thing,
   * neither live nor lost.
   */
  private @Nullable Expr reachesLive(Expr state) {
    if (--branchesLeft < 0 || state.size() > MOST_PARTS) {
      return null;
    }
    Expr.Operation choice = firstChoice(state);
    if (choice == null) {
      return isLive(state);
    } else if (choice.operator() != Operator.CASE) {
      return byTruth(state, choice);
    }
    Expr test = choice.operand(0);
    Expr then = reachesLive(tidy(state.rewrite(part -> branch(part, test, true))));
    Expr otherwise =
        then == null ? null : reachesLive(tidy(state.rewrite(part -> branch(part, test, false))));
    if (then == null || otherwise == null) {
      return null;
    } else if (otherwise.equals(FALSE)) {
      return both(test, then);
    } else if (then.equals(FALSE)) {
      return both(Expr.of(Operator.NOT, Simplifier.holds(test)), otherwise);
    }
    return then.equals(TRUE)
        ? Expr.of(Operator.OR, test, guarded(otherwise))
        : Expr.of(Operator.CASE, test, guarded(then), guarded(otherwise));
  }

  /** A test within the state makes three branches. */
  private @Nullable Expr byTruth(Expr state, Expr test) {
    Expr ifTrue = reachesLive(tidy(state.replace(test, TRUE)));
    Expr ifFalse = reachesLive(tidy(state.replace(test, FALSE)));
    Expr ifNull = reachesLive(tidy(state.replace(test, Expr.Constant.NULL)));
    if (ifTrue == null || ifFalse == null || ifNull == null) {
      return null;
    }
    Expr fails = Expr.of(Operator.NOT, test);
    if (ifFalse.equals(ifNull) && !ifNull.equals(FALSE) && ifTrue.equals(FALSE)) {
      return both(Expr.of(Operator.NOT, Simplifier.holds(test)), ifNull);
    } else if (ifNull.equals(FALSE) && (ifTrue.equals(FALSE) || ifFalse.equals(FALSE))) {
      return ifFalse.equals(FALSE) ? both(test, ifTrue) : both(fails, ifFalse);
    }
    return Expr.of(Operator.CASE, test, guarded(ifTrue), fails, guarded(ifFalse), guarded(ifNull));
  }

  private @Nullable Expr isLive(Expr state) {
    if (live == null || !state.isSameAs(live)) {
      if (!facts.canPass(state, future)) {
        return FALSE;
      } else if (live != null) {
        return null;
      }
      live = state;
    }
    return tidy(fold.afterEach().replace(fold.total(), state));
  }

  private static Expr both(Expr test, Expr rest) {
    return rest.equals(FALSE)
        ? FALSE
        : rest.equals(TRUE) ? test : Expr.of(Operator.AND, test, rest);
  }

  /**
   * The test for a place where it is not split at AND. There a null would not excuse the error of a
   * later part, which the written branches never reach.
   */
  private static Expr guarded(Expr test) {
    return test.as(Operator.AND) == null
        ? test
        : test.withParts(part -> Simplifier.holds(guarded(part)));
  }

  /** The first CASE or test that is evaluated whenever the state is, or null. */
  private static Expr.@Nullable Operation firstChoice(Expr state) {
    if (!(state instanceof Expr.Operation operation) || operation.operator().localPosition() >= 0) {
      return null;
    } else if (operation.operator() == Operator.CASE || Simplifier.isTest(state)) {
      return operation;
    }
    int evaluated = Builtin.calledBy(state) == Builtin.COALESCE ? 1 : state.parts().size();
    for (Expr part : state.parts().subList(0, evaluated)) {
      Expr.Operation choice = firstChoice(part);
      if (choice != null) {
        return choice;
      }
    }
    return null;
  }

  /** What is left of a CASE that begins with the test, once it is known whether that holds. */
  private static Expr branch(Expr part, Expr test, boolean holds) {
    List<Expr> parts = part.parts();
    if (part.as(Operator.CASE) == null || !parts.get(0).isSameAs(test)) {
      return part;
    }
    return holds || parts.size() == 3
        ? parts.get(holds ? 1 : 2)
        : Expr.of(Operator.CASE, parts.subList(2, parts.size()));
  }

  private Expr at(Lengths index, Expr expr) {
    return tidy(indexes.at(index, range, expr), noIndex());
  }

  private IndexRange noIndex() {
    return IndexRange.none(range.pattern());
  }

  private Expr tidy(Expr expr) {
    return tidy(expr, range);
  }

  private Expr tidy(Expr expr, IndexRange within) {
    return facts.withConstants(indexes.tidy(facts.withConstants(expr), within));
  }
}
