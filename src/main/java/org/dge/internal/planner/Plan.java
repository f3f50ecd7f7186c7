package org.dge.internal.planner;

import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.walk.WalkPlan;
import org.jspecify.annotations.Nullable;

/** How one variant of a pattern is matched. It is immutable, and holds no parameter's value. */
public sealed interface Plan {
  /** A condition that reads no variable, or the bounds of a length, rule out every match. */
  record Nothing() implements Plan {}

  /** The paper's matcher: a filter, and then a search over sets of nodes. */
  record Sets(Filter filter, Strategy strategy) implements Plan {}

  /** The search goes first, and the algebra takes over once that has spent a part of its cost. */
  record Race(Sets search) implements Plan {}

  /** The search along relationships. */
  record Walk(WalkPlan steps) implements Plan {}

  /**
   * The source's matches that pass some tests on the caller's thread, in this order.
   *
   * @param laying for {@link Sieving#SHAPES}, the walk that finds a match's other layings
   */
  record Sieved(Plan source, List<Sieving> sieves, @Nullable WalkPlan laying) implements Plan {}

  /** A test of complete matches. */
  enum Sieving {
    SYMMETRIES("keep one of the matches that differ by a symmetry of their own expansion"),
    CYPHER("ask Cypher, in batches"),
    FIRST_CHOICE("keep the first choice of relationships that passes"),
    SHAPES("keep a match only if none of the same shape comes before it");

    final String text;

    Sieving(String text) {
      this.text = text;
    }
  }

  /** The walks that it runs. */
  default List<WalkPlan> walks() {
    if (this instanceof Sieved sieved) {
      return Stream.concat(sieved.source.walks().stream(), Stream.ofNullable(sieved.laying))
          .distinct()
          .toList();
    }
    return this instanceof Walk walk ? List.of(walk.steps) : List.of();
  }
}
