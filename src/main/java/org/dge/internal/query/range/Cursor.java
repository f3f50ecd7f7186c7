package org.dge.internal.query.range;

import java.util.Collection;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Read;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Lookahead;

/**
 * Binds one relationship and the node that it leads to, from a list of entries. That is one node's
 * own list, or some of its entries in another order. A range is given by places in that list.
 */
public final class Cursor {
  /** Stands for a list that is gone after one use. */
  static final int PASSING = -1;

  public final Adjacency adjacency;
  public final Cell relationship;
  public final Cell node;
  final Indexing indexing;
  private final boolean isReordered;
  private final int[] upcoming = new int[Lookahead.MOST_NODES];
  private int[] order = {};
  private int list;

  /** Does what binding each entry in turn and pushing the row would do. */
  public interface Taker {
    boolean take(int from, int to, long weight);
  }

  /**
   * Whether its lists get indexes.
   *
   * @param forced builds them whether they pay or not
   * @param onUse is told of each one that is built
   */
  public record Indexing(boolean allowed, boolean forced, Runnable onUse) {
    public static final Indexing NONE = new Indexing(false, false, () -> {});
  }

  public Cursor(Adjacency adjacency, Cell relationship, Cell node, Indexing indexing) {
    this(adjacency, relationship, node, indexing, false);
    relationship.adjacency = adjacency;
  }

  private Cursor(
      Adjacency adjacency, Cell relationship, Cell node, Indexing indexing, boolean isReordered) {
    this.adjacency = adjacency;
    this.relationship = relationship;
    this.node = node;
    this.indexing = indexing;
    this.isReordered = isReordered;
  }

  /**
   * One that binds the same cells, from the lists that it is given by {@link #enter(int[], int)}.
   */
  Cursor reordered() {
    return new Cursor(adjacency, relationship, node, indexing, true);
  }

  public boolean isReordered() {
    return isReordered;
  }

  /** The next ranges are of this node's list. */
  public void enter(int source) {
    list = source;
  }

  /** The next ranges are of these entries. A number must never be given to another list. */
  void enter(int[] entries, int number) {
    order = entries;
    list = number;
  }

  /** What tells its list from any other that it has had. */
  public int list() {
    return list;
  }

  /** The first place of its list. */
  public int first() {
    return isReordered ? 0 : adjacency.offsets[list];
  }

  /** The place after the last of its list. */
  public int end() {
    return isReordered ? order.length : adjacency.offsets[list + 1];
  }

  int entry(int place) {
    return isReordered ? order[place] : place;
  }

  public int target(int place) {
    return adjacency.targets[entry(place)];
  }

  public void bind(int place) {
    int entry = entry(place);
    relationship.entry = entry;
    relationship.bits = adjacency.relationships[entry];
    node.bits = adjacency.targets[entry];
  }

  /**
   * Says that these entries are about to be bound in turn. Returns the place to say it again at.
   */
  public int announce(int from, int to) {
    List<Lookahead> lookaheads = node.lookaheads;
    if (to - from < 2 || lookaheads.isEmpty()) {
      return to;
    }
    int count = Math.min(to - from, Lookahead.MOST_NODES);
    for (int place = 0; place < count; place++) {
      upcoming[place] = target(from + place);
    }
    for (int place = 0; place < lookaheads.size(); place++) {
      lookaheads.get(place).read(upcoming, count);
    }
    return from + count;
  }

  /** Fills the array from its start with a value of each entry. The cells stay as they are. */
  public void read(LongSupplier value, int from, int to, long[] into) {
    if (value instanceof Read.OfEntry read && read.cell().equals(relationship)) {
      long[] values = read.values();
      for (int place = from; place < to; place++) {
        into[place - from] = values[entry(place)];
      }
    } else if (value instanceof Read.OfCell read
        && (read.cell().equals(node) || read.cell().equals(relationship))) {
      int[] values = read.cell().equals(node) ? adjacency.targets : adjacency.relationships;
      for (int place = from; place < to; place++) {
        into[place - from] = values[entry(place)];
      }
    } else {
      evaluate(value, from, to, into);
    }
  }

  private void evaluate(LongSupplier value, int from, int to, long[] into) {
    int boundEntry = relationship.entry;
    long boundRelationship = relationship.bits;
    long boundNode = node.bits;
    try {
      for (int place = from; place < to; place++) {
        bind(place);
        into[place - from] = value.getAsLong();
      }
    } finally {
      relationship.entry = boundEntry;
      relationship.bits = boundRelationship;
      node.bits = boundNode;
    }
  }

  /** A value of each entry of its list. The caller must release the array. */
  long[] readAll(LongSupplier value, Meter meter) {
    long[] values = meter.longs((long) end() - first());
    new Batch(this, value, meter).readAll(values, 0);
    return values;
  }

  public boolean bindsAny(Collection<Cell> cells) {
    return cells.contains(relationship) || cells.contains(node);
  }

  public boolean bindsAll(Collection<Cell> cells) {
    return cells.stream().allMatch(cell -> cell.equals(relationship) || cell.equals(node));
  }
}
