package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.IntAVLTreeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.List;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;

/**
 * A constraint on a fixed pattern, with its place among the vertices and edges.
 *
 * @param vertices those that it reads, and the ends of its edges, ascending
 */
@SuppressWarnings("ArrayRecordComponent")
record Condition(Constraint constraint, int[] vertices, int[] edges) {
  static Condition of(Constraint constraint, List<Edge> all) {
    IntSortedSet vertices = new IntAVLTreeSet();
    IntArrayList edges = new IntArrayList();
    for (Element element : constraint.reads()) {
      if (element.isNode()) {
        vertices.add(element.index());
      } else {
        edges.add(element.index());
        vertices.add(all.get(element.index()).start());
        vertices.add(all.get(element.index()).end());
      }
    }
    return new Condition(constraint, vertices.toIntArray(), edges.toIntArray());
  }

  boolean holds(Binding binding) {
    return constraint.holds(binding);
  }
}
