package org.dge.internal.query.step;

import static org.dge.internal.query.code.Type.NULL;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.range.Cursor;
import org.neo4j.values.AnyValues;

/** {@code ORDER BY}. With a limit, it holds about twice as many rows as can still be wanted. */
public final class Sort extends Blocking {
  private static final int FEW_ROWS = 32;
  private static final int MANY_ROWS = 1024;

  private final Code first;
  private final Type[] types;
  private final boolean[] descending;
  private final RowStore keys;
  private final RowStore payload;
  private final long wanted;
  private final Meter meter;

  /** The rows in use, and then those that are free. */
  private int[] order = {};

  private long[] weights = {};
  private int size;
  private int touched;
  private long weightSinceFlush;

  /** The last row that is still wanted, or -1 while there are too few. */
  private int worst = -1;

  /** The keys must be no entities, whose numbers do not say their order. */
  public Sort(
      List<Code> order, boolean[] descending, RowStore payload, long wanted, Compiler compiler) {
    this.first = order.get(0);
    this.types = order.stream().map(Code::type).toArray(Type[]::new);
    this.descending = descending;
    this.keys = new RowStore(order, compiler);
    this.payload = payload;
    this.wanted = wanted;
    this.meter = compiler.meter;
  }

  @Override
  public boolean push(long weight) {
    if (worst >= 0
        && types[0].hasBits()
        && compare(0, first.bits().getAsLong(), keys.bits(0, worst)) > 0) {
      return true;
    }
    if (size == order.length) {
      grow();
    }
    int row = order[size];
    touched = Math.max(touched, row + 1);
    keys.store(row);
    if (worst >= 0 && compare(row, worst) >= 0) {
      return true;
    }
    payload.store(row);
    weights[row] = weight;
    weightSinceFlush += Math.min(weight, wanted - weightSinceFlush);
    if (++size >= FEW_ROWS && size / 2 >= wanted) {
      cut();
    }
    return true;
  }

  /** The bits of the first key that a row must reach to be wanted, or null if any may be. */
  public long threshold() {
    cut();
    return worst < 0 ? NULL : keys.bits(0, worst);
  }

  /** Takes ranges that are sorted by the first key, and stops at the first unwanted entry. */
  Cursor.Taker bestFirst(Cursor cursor, Step rest) {
    long[] sorted = cursor.adjacency.keys;
    boolean floats = types[0] == Type.FLOAT;
    return (from, to, weight) -> {
      for (int taken = 0; taken < to - from; taken++) {
        int entry = descending[0] ? to - 1 - taken : from + taken;
        if (isBeaten(Dataset.sortable(sorted[entry], floats))) {
          break;
        }
        meter.tick(2);
        cursor.bind(entry);
        if (!rest.push(weight)) {
          return false;
        }
      }
      return true;
    };
  }

  private boolean isBeaten(long firstKey) {
    if (worst < 0 && weightSinceFlush >= wanted) {
      cut();
    }
    // A tie can still win by a later key.
    return worst >= 0 && compare(0, firstKey, keys.bits(0, worst)) >= (types.length > 1 ? 1 : 0);
  }

  @Override
  public boolean flush() {
    cut();
    weightSinceFlush = 0;
    boolean more = true;
    for (int place = 0; place < size && more; place++) {
      meter.tick(4);
      payload.load(order[place]);
      more = next.push(weights[order[place]]);
    }
    keys.clear(touched);
    payload.clear(touched);
    for (int row = 0; row < touched; row++) {
      order[row] = row;
    }
    size = 0;
    touched = 0;
    worst = -1;
    return more;
  }

  private void cut() {
    if (size > MANY_ROWS && types[0].hasBits()) {
      sortByBits();
    } else {
      IntArrays.mergeSort(order, 0, size, this::compare);
    }
    long missing = wanted;
    for (int place = 0; place < size && wanted < Long.MAX_VALUE; place++) {
      missing -= weights[order[place]];
      if (missing <= 0) {
        worst = order[place];
        size = place + 1;
      }
    }
  }

  private void sortByBits() {
    long[] ranks = meter.longs(size);
    for (int place = 0; place < size; place++) {
      long bits = keys.bits(0, order[place]);
      long rank = bits == NULL ? Long.MAX_VALUE : Dataset.sortable(bits, types[0] == Type.FLOAT);
      ranks[place] = descending[0] ? ~rank : rank;
    }
    RadixSort.sort(ranks, order, meter);
    for (int from = 0, to = 1; from < size; from = to++) {
      while (to < size && ranks[to] == ranks[from]) {
        to++;
      }
      if (to - from > 1
          && (types.length > 1
              || ranks[from] == (descending[0] ? Long.MIN_VALUE : Long.MAX_VALUE))) {
        IntArrays.mergeSort(order, from, to, this::compare);
      }
    }
    meter.release((long) size * Long.BYTES);
  }

  private int compare(int row, int other) {
    meter.tick(4);
    for (int key = 0; key < types.length; key++) {
      int sign =
          types[key].hasBits()
              ? compare(key, keys.bits(key, row), keys.bits(key, other))
              : (descending[key] ? -1 : 1)
                  * Integer.signum(
                      AnyValues.COMPARATOR.compare(keys.value(key, row), keys.value(key, other)));
      if (sign != 0) {
        return sign;
      }
    }
    return 0;
  }

  /** Null is the largest value. */
  private int compare(int key, long one, long other) {
    boolean floats = types[key] == Type.FLOAT;
    int sign =
        one == NULL || other == NULL
            ? Boolean.compare(one == NULL, other == NULL)
            : Long.compare(Dataset.sortable(one, floats), Dataset.sortable(other, floats));
    return descending[key] ? -sign : sign;
  }

  private void grow() {
    int capacity = Meter.arrayLength(Math.max(FEW_ROWS, 2L * size));
    meter.reserve((long) (capacity - size) * 2 * Long.BYTES);
    order = Arrays.copyOf(order, capacity);
    weights = Arrays.copyOf(weights, capacity);
    for (int row = size; row < capacity; row++) {
      order[row] = row;
    }
  }
}
