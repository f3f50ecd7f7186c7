package org.dge.internal.engine.walk;

import java.util.BitSet;
import java.util.List;
import org.dge.internal.column.Order;
import org.dge.internal.graph.Graph;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * A pattern in one graph's terms, with its repeated parts. The vertices' screens are not used.
 *
 * @param inducedKinds as for a {@link Query}
 */
@SuppressWarnings("ArrayRecordComponent")
public record WalkPattern(
    Graph graph,
    Layout layout,
    List<Vertex> vertices,
    List<Edge> edges,
    List<Repeat> repeats,
    boolean @Nullable [] inducedKinds) {
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /**
   * A part that stands {@code min} to {@code max} times, at least once. Its i-th hop joins its
   * nodes i and i + 1.
   */
  public record Repeat(int left, int right, int min, int max, List<Vertex> nodes, List<Edge> hops) {
    /** The kinds of the hop that comes at a place, on the way from one end. */
    boolean[] kinds(int place, boolean forwards) {
      int hop = forwards ? place : hops.size() - 1 - place;
      return hops.get(hop).kindsFrom(forwards ? hop : hop + 1);
    }

    long mostHops() {
      return Math.min(UNBOUNDED, (long) max * hops.size());
    }
  }

  /** The edges are the first links, and the repeated parts the rest. */
  int links() {
    return edges.size() + repeats.size();
  }

  @Nullable Repeat repeat(int link) {
    return link < edges.size() ? null : repeats.get(link - edges.size());
  }

  int left(int link) {
    return link < edges.size() ? edges.get(link).start() : repeats.get(link - edges.size()).left();
  }

  int right(int link) {
    return link < edges.size() ? edges.get(link).end() : repeats.get(link - edges.size()).right();
  }

  int other(int link, int vertex) {
    return left(link) + right(link) - vertex;
  }

  /** The kinds of a link's first hop from one of its ends. */
  boolean[] firstKinds(int link, boolean forwards) {
    Repeat repeat = repeat(link);
    return repeat != null
        ? repeat.kinds(0, forwards)
        : forwards ? edges.get(link).fromStart() : edges.get(link).fromEnd();
  }

  /** Adds the kinds of all its hops on the way from one of its ends. */
  void addKinds(int link, boolean forwards, BitSet kinds) {
    Repeat repeat = repeat(link);
    for (int place = 0; place < (repeat == null ? 1 : repeat.hops.size()); place++) {
      kinds.or(
          Order.Subject.of(
                  false,
                  repeat == null ? firstKinds(link, forwards) : repeat.kinds(place, forwards))
              .kinds());
    }
  }

  /** For each label set, whether the node accepts it. */
  boolean[] accepted(Vertex vertex) {
    boolean[] accepted = new boolean[graph.labelSets().count()];
    for (int set : vertex.labelSets()) {
      accepted[set] = true;
    }
    return accepted;
  }
}
