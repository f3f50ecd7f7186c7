package org.dge.internal.query.join;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * What the rest of a pipeline asks of the rows at one place.
 *
 * @param live the symbols that it reads
 * @param countsRepeats false if a row that comes twice changes nothing
 * @param mayStop whether it may want only the first few rows
 * @param keepsOrder whether the order of the rows shows in its own
 * @param shortest the trails of which it reads only the least length
 * @param grouping the aggregation that takes the rows next, if any
 */
public record Demand(
    Set<Symbol> live,
    boolean countsRepeats,
    boolean mayStop,
    boolean keepsOrder,
    Set<Symbol> shortest,
    Operator.@Nullable Aggregate grouping) {
  public static Demand ofRows(List<Expr> results) {
    return new Demand(Exprs.reads(results), true, false, true, Set.of(), null);
  }

  public static Demand ofCount(boolean stopsAtFirst) {
    return new Demand(Set.of(), !stopsAtFirst, stopsAtFirst, false, Set.of(), null);
  }

  /** The same demand, as it stands before the operator. */
  public Demand before(Operator operator) {
    Set<Symbol> read = new LinkedHashSet<>(live);
    operator.gives().forEach(read::remove);
    read.addAll(operator.reads());
    if (operator instanceof Operator.Aggregate aggregate) {
      List<Measure> measures = aggregate.measures();
      boolean counts = !measures.stream().allMatch(Measure::ignoresRepeats);
      return new Demand(
          read,
          counts,
          mayStop && measures.isEmpty(),
          measures.isEmpty()
              ? keepsOrder
              : measures.stream().anyMatch(measure -> measure.kind() == Measure.Kind.COLLECT),
          counts ? Set.of() : shortestOf(aggregate),
          aggregate);
    } else if (operator instanceof Operator.Top top) {
      boolean cuts = top.skip() != null || top.limit() != null;
      boolean sorts = !top.order().isEmpty();
      return new Demand(
          read,
          countsRepeats || cuts,
          !sorts && (mayStop || top.limit() != null),
          !sorts,
          Set.of(),
          null);
    }
    Set<Symbol> untouched = new HashSet<>(shortest);
    untouched.removeAll(operator.reads());
    return new Demand(read, countsRepeats, mayStop, keepsOrder, untouched, null);
  }

  /** For rows that are not all that their aggregation gets. */
  public Demand ungrouped() {
    return new Demand(live, countsRepeats, mayStop, keepsOrder, shortest, null);
  }

  public Demand reading(Collection<Symbol> more) {
    Set<Symbol> read = new LinkedHashSet<>(live);
    read.addAll(more);
    Set<Symbol> untouched = new HashSet<>(shortest);
    untouched.removeAll(more);
    return new Demand(
        read, countsRepeats, mayStop, keepsOrder, untouched, more.isEmpty() ? grouping : null);
  }

  private static Set<Symbol> shortestOf(Operator.Aggregate aggregate) {
    Set<Symbol> lengths = new HashSet<>();
    List<Expr> others =
        new ArrayList<>(aggregate.keys().stream().map(Operator.Project::value).toList());
    for (Measure measure : aggregate.measures()) {
      if (measure.kind() == Measure.Kind.MIN && isLength(measure.argument())) {
        lengths.addAll(Exprs.reads(measure.argument()));
      } else {
        others.add(measure.argument());
      }
    }
    lengths.removeAll(Exprs.reads(others));
    return lengths;
  }

  private static boolean isLength(Expr expr) {
    return expr.is(Fn.HOPS)
        || Exprs.integer(expr) != null
        || (expr.is(Fn.ADD) && expr.operands().stream().allMatch(Demand::isLength));
  }
}
