package org.dge.internal.query.step;

import java.util.Collection;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.data.Adjacency;

/** Binds one relationship and the node that it leads to, from the entries of one node. */
public final class Cursor {
  public final Adjacency adjacency;
  public final Cell relationship;
  public final Cell node;

  /** The node whose entries are being taken. */
  public int source;

  /** Does what binding each entry in turn and pushing the row would do. */
  public interface Taker {
    boolean take(int from, int to, long weight);
  }

  public Cursor(Adjacency adjacency, Cell relationship, Cell node) {
    this.adjacency = adjacency;
    this.relationship = relationship;
    this.node = node;
    relationship.adjacency = adjacency;
  }

  public void bind(int entry) {
    relationship.entry = entry;
    relationship.bits = adjacency.relationships[entry];
    node.bits = adjacency.targets[entry];
  }

  public boolean bindsAny(Collection<Cell> cells) {
    return cells.contains(relationship) || cells.contains(node);
  }

  public boolean bindsAll(Collection<Cell> cells) {
    return cells.stream().allMatch(cell -> cell.equals(relationship) || cell.equals(node));
  }
}
