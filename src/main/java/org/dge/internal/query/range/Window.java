package org.dge.internal.query.range;

import static org.dge.internal.query.code.Type.NULL;

import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.data.Dataset;

/**
 * Folds a value of each entry over ranges of a cursor's list. A list that has been gone through a
 * few times gets a segment tree, so the cost no longer grows with the width. Nothing is ever
 * subtracted, so a sum of floats does not drift.
 */
public final class Window implements RangeFold {
  public static final Indexes.Price PRICE = new Indexes.Price(12, 2);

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

    /** What must be taken of integers, for this of their negatives. */
    Fold ofNegated() {
      return this == MIN ? MAX : this == MAX ? MIN : this;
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
  private final Batch batch;
  private final Fold fold;
  private final Indexes<long[]> trees;

  /** The value must read only the cursor's cells, and fail on no entry. */
  public Window(Cursor cursor, LongSupplier value, Fold fold, Meter meter) {
    this.cursor = cursor;
    this.batch = new Batch(cursor, value, meter);
    this.fold = fold;
    this.trees = new Indexes<>(cursor, PRICE, this::tree, meter);
  }

  @Override
  public long fold(int from, int to) {
    long[] tree = trees.serving(to - from);
    long result = NULL;
    if (tree == null) {
      for (; from < to; from += batch.size) {
        batch.read(from, to);
        for (int place = 0; place < batch.size; place++) {
          result = fold.of(result, batch.values[place]);
        }
      }
      return result;
    }
    int shift = tree.length / 2 - cursor.first();
    for (from += shift, to += shift; from < to; from >>= 1, to >>= 1) {
      result = (from & 1) == 0 ? result : fold.of(result, tree[from++]);
      result = (to & 1) == 0 ? result : fold.of(result, tree[--to]);
    }
    return result;
  }

  private long[] tree(Meter meter) {
    int size = cursor.end() - cursor.first();
    long[] tree = meter.longs(2L * size);
    batch.readAll(tree, size);
    for (int place = size - 1; place > 0; place--) {
      tree[place] = fold.of(tree[2 * place], tree[2 * place + 1]);
    }
    return tree;
  }
}
