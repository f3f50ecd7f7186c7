package org.dge.internal.planner;

import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.walk.WalkPlan;

/** How one variant of a pattern is matched. It is immutable, and holds no parameter's value. */
public sealed interface Plan {
  /** A condition that reads no variable, or the bounds of a length, rule out every match. */
  record Nothing() implements Plan {}

  /**
   * The paper's matcher: a filter, and then a search over sets of nodes.
   *
   * @param place the one at which its matches first touch, or -1
   */
  record Sets(Filter filter, Strategy strategy, int place) implements Plan {}

  /**
   * One search for each place at which a match can first touch.
   *
   * @param sharesFilter whether searches over sets may share one filter, if that turns out to pay
   */
  record Union(List<Plan> parts, boolean sharesFilter) implements Plan {}

  /** The search goes first, and the algebra takes over once that has spent a part of its cost. */
  record Race(Sets search) implements Plan {}

  /** The search along relationships. */
  record Walk(WalkPlan steps) implements Plan {}

  /** The search over the nodes that a path can reach, from its left end or else from its right. */
  record Spreading(boolean forwards) implements Plan {}

  /**
   * The source's matches that pass some tests on the caller's thread, in this order.
   *
   * @param laying for {@link Sieving#SHAPES}, the walks that find a match's other layings
   */
  record Sieved(Plan source, List<Sieving> sieves, List<WalkPlan> laying) implements Plan {}

  /** A test of complete matches. */
  enum Sieving {
    SYMMETRIES("keep one of the matches that differ by a symmetry of their own expansion"),
    CYPHER("ask Cypher, in batches"),
    FIRST_CHOICE("keep the first choice of relationships that passes"),
    MAPPINGS("drop a node mapping that has touched in another place"),
    SHAPES("keep a match only if none of the same shape comes before it");

    final String text;

    Sieving(String text) {
      this.text = text;
    }
  }

  /** The walks that it runs. */
  default List<WalkPlan> walks() {
    if (this instanceof Sieved sieved) {
      return Stream.concat(sieved.source.walks().stream(), sieved.laying.stream())
          .distinct()
          .toList();
    }
    if (this instanceof Union union) {
      return union.parts.stream().flatMap(part -> part.walks().stream()).toList();
    }
    return this instanceof Walk walk ? List.of(walk.steps) : List.of();
  }
}
