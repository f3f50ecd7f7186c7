package org.dge.internal.query.step;

import static org.dge.internal.query.code.Type.NULL;

import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.data.Dataset;

/**
 * Folds a value of each entry over ranges of one node's entries. A node that has been gone through
 * a few times gets a segment tree, so the cost no longer grows with the width. Nothing is ever
 * subtracted, so a sum of floats does not drift.
 */
public final class Window {
  public static final int NARROW = 12;
  private static final int PASSES_BEFORE_TREE = 2;

  /** An associative operator on bits, which ignores null. */
  public enum Fold {
    SUM,
    FLOAT_SUM,
    MIN,
    MAX,
    FLOAT_MIN,
    FLOAT_MAX;

    public long of(long one, long other) {
      if (one == NULL || other == NULL) {
        return one == NULL ? other : one;
      }
      return switch (this) {
        case SUM -> Arithmetic.add(one, other);
        case FLOAT_SUM ->
            Double.doubleToLongBits(Double.longBitsToDouble(one) + Double.longBitsToDouble(other));
        case MIN -> Math.min(one, other);
        case MAX -> Math.max(one, other);
        case FLOAT_MIN -> Dataset.sortable(other, true) < Dataset.sortable(one, true) ? other : one;
        case FLOAT_MAX -> Dataset.sortable(other, true) > Dataset.sortable(one, true) ? other : one;
      };
    }

    /** The fold of so many copies. */
    public long times(long value, long copies) {
      if (copies == 1 || value == NULL) {
        return value;
      }
      return this == SUM
          ? Arithmetic.multiply(value, copies)
          : this == FLOAT_SUM
              ? Double.doubleToLongBits(Double.longBitsToDouble(value) * (double) copies)
              : value;
    }
  }

  private final Cursor cursor;
  private final LongSupplier value;
  private final Fold fold;
  private final Meter meter;
  private final PerNode<long[]> trees;

  /** The value must read only the cursor's cells, and fail on no entry. */
  public Window(Cursor cursor, LongSupplier value, Fold fold, Meter meter) {
    this.cursor = cursor;
    this.value = value;
    this.fold = fold;
    this.meter = meter;
    this.trees = new PerNode<>(cursor, PASSES_BEFORE_TREE, this::tree, meter);
  }

  public long fold(int from, int to) {
    long[] tree = to - from <= NARROW ? null : trees.afterScanning(to - from);
    long result = NULL;
    if (tree == null) {
      meter.tick(2 * (to - from));
      for (int entry = from; entry < to; entry++) {
        cursor.bind(entry);
        result = fold.of(result, value.getAsLong());
      }
      return result;
    }
    int shift = tree.length / 2 - cursor.adjacency.offsets[cursor.source];
    for (from += shift, to += shift; from < to; from >>= 1, to >>= 1) {
      result = (from & 1) == 0 ? result : fold.of(result, tree[from++]);
      result = (to & 1) == 0 ? result : fold.of(result, tree[--to]);
    }
    return result;
  }

  private long[] tree(int node) {
    int size = cursor.adjacency.degree(node);
    long[] tree = meter.longs(2L * size);
    for (int place = 0; place < size; place++) {
      cursor.bind(cursor.adjacency.offsets[node] + place);
      tree[size + place] = value.getAsLong();
    }
    for (int place = size - 1; place > 0; place--) {
      tree[place] = fold.of(tree[2 * place], tree[2 * place + 1]);
    }
    meter.tick(size);
    return tree;
  }
}
