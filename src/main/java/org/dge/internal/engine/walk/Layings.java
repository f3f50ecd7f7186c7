package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntAVLTreeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;

/**
 * Finds all the matches that lay the same relationship patterns on the same nodes as a given one,
 * which {@code distinct: 'shape'} counts as one. It walks the pattern again, over just that match.
 */
public final class Layings {
  /** The nodes of a match, and which of them it links. */
  static final class Guide {
    private final IntArrayList nodes = new IntArrayList();
    private final Int2ObjectOpenHashMap<IntSet> neighbours = new Int2ObjectOpenHashMap<>();

    int size() {
      return nodes.size();
    }

    int node(int place) {
      return nodes.getInt(place);
    }

    IntSet neighbours(int node) {
      return neighbours.computeIfAbsent(
          node,
          unused -> {
            nodes.add(node);
            return new IntAVLTreeSet();
          });
    }
  }

  /** One relationship pattern on two nodes. An undirected one starts at the lower. */
  private record Laid(int start, int end, Object type) {}

  /** What a match lays on the graph. */
  public static final class Shape {
    private final Guide guide = new Guide();
    private final Object2IntOpenHashMap<Laid> laid = new Object2IntOpenHashMap<>();

    private boolean equalTo(Shape other) {
      return guide.size() == other.guide.size() && laid.equals(other.laid);
    }
  }

  /** A relationship pattern's type expression and direction. */
  public record Type(String expression, boolean directed) {}

  private final WalkPattern pattern;
  private final Function<Element, Type> types;
  private final Walker walker;

  public Layings(WalkPlan plan, Function<Element, Type> types, Walker.Rows rows, Meter meter) {
    this.pattern = plan.pattern();
    this.types = types;
    this.walker = new Walker(plan, rows, null, meter);
  }

  /** The shape of one of this pattern's matches. */
  public Shape shapeOf(Binding match) {
    Shape shape = new Shape();
    for (int vertex = 0; vertex < pattern.vertices().size(); vertex++) {
      shape.guide.neighbours(match.nodes[vertex]);
    }
    for (int index = 0; index < pattern.edges().size(); index++) {
      Edge edge = pattern.edges().get(index);
      lay(match.nodes[edge.start()], match.nodes[edge.end()], Element.relationship(index), shape);
    }
    for (int repeat = 0; repeat < pattern.repeats().size(); repeat++) {
      List<Edge> hops = pattern.repeats().get(repeat).hops();
      IntArrayList nodes = match.pathNodes[repeat];
      for (int place = 0; place < nodes.size() - 1; place++) {
        int hop = place % hops.size();
        lay(
            nodes.getInt(place - hop + hops.get(hop).start()),
            nodes.getInt(place - hop + hops.get(hop).end()),
            new Element(false, hop, repeat, Element.Role.EACH),
            shape);
      }
    }
    match.meter.tick(32 * shape.guide.size());
    return shape;
  }

  /**
   * Whether one of this pattern's matches has the shape and passes {@code wanted}. They come in no
   * set order.
   */
  public boolean any(Shape shape, Predicate<Binding> considered, Predicate<Binding> wanted) {
    walker.start(shape.guide);
    while (walker.next()) {
      Binding match = walker.match();
      if (considered.test(match) && shapeOf(match).equalTo(shape) && wanted.test(match)) {
        return true;
      }
    }
    return false;
  }

  private void lay(int start, int end, Element element, Shape shape) {
    Type type = types.apply(element);
    shape.guide.neighbours(start).add(end);
    shape.guide.neighbours(end).add(start);
    shape.laid.addTo(
        type.directed
            ? new Laid(start, end, type)
            : new Laid(Math.min(start, end), Math.max(start, end), type),
        1);
  }
}
