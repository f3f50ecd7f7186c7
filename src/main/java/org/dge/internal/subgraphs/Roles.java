package org.dge.internal.subgraphs;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/** Where a match of one variant has the nodes of each variable. */
final class Roles {
  final int vertices;
  final int edges;

  /** The vertices of {@code by}. */
  final int[] grouped;

  private final @Nullable Memberships[] ofVertex;
  private final List<OnPath> onPaths = new ArrayList<>();

  /** A variable that takes each {@code step}-th node of a path, but for some at either end. */
  private record OnPath(Memberships nodes, int repeat, int first, int step, int leftOver) {}

  Roles(Variant variant, Orbits orbits, Cover cover) {
    Pattern pattern = variant.pattern();
    this.vertices = pattern.nodes().size();
    this.edges = pattern.relationships().size();
    this.grouped = variant.grouped();
    this.ofVertex = new Memberships[vertices];
    Map<Integer, Set<String>> keysOfOrbit = new HashMap<>();
    for (Pattern.Output output : pattern.outputs()) {
      if (output.column() != Pattern.OutputKind.NODES || !cover.columns.roles()) {
        continue;
      }
      Set<String> key = Set.of(output.key());
      if (output.value() instanceof Expr.Between inner) {
        onPaths.add(new OnPath(cover.inRoles(key), inner.repeat(), 1, 1, 1));
      } else if (output.value() instanceof Expr.Group group) {
        int repeat = group.element().repeat();
        int hops = pattern.repeats().get(repeat).hops();
        int place = group.element().index();
        onPaths.add(new OnPath(cover.inRoles(key), repeat, place, hops, hops - place));
      } else {
        output
            .value()
            .elements()
            .forEach(
                node ->
                    keysOfOrbit
                        .computeIfAbsent(orbits.of(node.index()), unused -> new HashSet<>())
                        .addAll(key));
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      Set<String> keys = keysOfOrbit.get(orbits.of(vertex));
      ofVertex[vertex] = keys == null ? null : cover.inRoles(keys);
    }
  }

  /** The nodes that are known to take the vertex's roles, or null if none of those is wanted. */
  @Nullable Memberships of(int vertex) {
    return ofVertex[vertex];
  }

  /** Returns whether some node has a role that it was not known to have. */
  boolean add(int group, Binding match) {
    boolean isNew = false;
    for (int vertex = 0; vertex < vertices; vertex++) {
      Memberships known = ofVertex[vertex];
      isNew |= known != null && known.add(group, match.nodes[vertex]);
    }
    for (OnPath role : onPaths) {
      IntArrayList path = match.pathNodes[role.repeat];
      for (int place = role.first; place < path.size() - role.leftOver; place += role.step) {
        isNew |= role.nodes.add(group, path.getInt(place));
      }
    }
    return isNew;
  }
}
