package org.dge.internal.query.code;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Lookahead;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/** Where one symbol's value stands while a row passes. It belongs to one thread. */
public final class Cell {
  private static final AtomicLong MADE = new AtomicLong();

  /** Cells are made in the order of the steps that fill them. */
  public final long serial = MADE.incrementAndGet();

  public long bits;

  /** The value, if its type has no bits. */
  public Object object = Values.NO_VALUE;

  /** For a relationship that a step takes from {@link #adjacency}, its entry there. */
  public int entry;

  public @Nullable Adjacency adjacency;

  /** Whether it holds the number of a node or a relationship. */
  public boolean isEntity;

  /** The cells whose values follow from this one's, as a directed relationship's ends do. */
  public List<Cell> determines = List.of();

  /** For a node, labels that it is known to have. */
  public LabelExpr labels = LabelExpr.UNRESTRICTED;

  /** For a node, some that are likely to stand here. It only guides estimates. */
  public int[] sample = {};

  /** For a node, those of the later hops that leave it. */
  public List<Lookahead> lookaheads = List.of();

  /** No cell that exists so far has a higher {@link #serial}. */
  public static long latestSerial() {
    return MADE.get();
  }

  public void setNull() {
    bits = Type.NULL;
    object = Values.NO_VALUE;
  }

  /** For a cell that takes its values from the other. */
  public void describeAs(@Nullable Cell other) {
    if (other != null) {
      labels = other.labels;
      sample = other.sample;
    }
  }
}
