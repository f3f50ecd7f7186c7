package org.dge.internal.engine.walk;

import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.Slope;
import org.dge.support.Unguarded;

/** A small number for each node or relationship, which may rise by a little from one to another. */
final class RandomKeys implements SortableColumn {
  private static final int MISSING = -1;

  private final Graph graph;
  private final int[] keyById;
  private final int rise;
  private final Column column;

  RandomKeys(Graph graph, int size, IntUnaryOperator idOf, Random random) {
    this.graph = graph;
    this.keyById = random.ints(size, random.nextBoolean() ? MISSING : 0, 6).toArray();
    this.rise = random.nextInt(5);
    Column.Editor editor = new Column.Editor(size, Unguarded.meter());
    editor.kindOr(Column.Kind.INTEGER);
    for (int number = 0; number < size; number++) {
      if (keyById[idOf.applyAsInt(number)] != MISSING) {
        editor.setRegular(number, keyById[idOf.applyAsInt(number)], 0);
      }
    }
    this.column =
        editor.build(new GraphBuilder(Unguarded.meter()).build(node -> new int[0]).whole());
  }

  boolean rises(int firstId, int secondId) {
    int first = keyById[firstId];
    return first != MISSING && first <= keyById[secondId] && keyById[secondId] <= first + rise;
  }

  /** What {@link #rises} implies. */
  List<Inequality> facts(Element first, Element second) {
    Inequality.Key low = new Inequality.Key(first, this);
    Inequality.Key high = new Inequality.Key(second, this);
    return List.of(
        new Inequality(low, high, Slope.ORDER, true),
        new Inequality(high, low, new Slope(1, rise, 0), true));
  }

  @Override
  public Column column() {
    return column;
  }

  @Override
  public Order order(Order.Subject subject, double savedSteps) {
    return Order.empty(subject).extended(graph, column, Long.MAX_VALUE, Unguarded.meter());
  }
}
