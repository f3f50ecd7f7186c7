package org.dge.internal.query.range;

import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.jspecify.annotations.Nullable;

/** Narrows a range of entries that is sorted by a key to those that pass some conditions. */
public final class Seek {
  private final Cursor cursor;
  private final Bound[] bounds;
  private final boolean floats;

  public int from;
  public int to;

  /**
   * A condition that holds from some key on, or up to some key.
   *
   * @param limit that key's bits, or null if the condition must be tried on entries
   * @param test the condition, on the entry that the cursor has bound
   */
  public record Bound(
      boolean lower, boolean inclusive, @Nullable LongSupplier limit, LongSupplier test) {}

  public Seek(Cursor cursor, List<Bound> bounds, boolean floats) {
    this.cursor = cursor;
    this.bounds = bounds.toArray(Bound[]::new);
    this.floats = floats;
  }

  public void narrow(int start, int end) {
    for (int place = 0; place < bounds.length && start < end; place++) {
      Bound bound = bounds[place];
      int edge = edge(bound, start, end);
      start = bound.lower ? edge : start;
      end = bound.lower ? end : edge;
    }
    from = start;
    to = end;
  }

  private int edge(Bound bound, int start, int end) {
    if (bound.limit == null) {
      return probe(bound, start, end);
    }
    long bits = bound.limit.getAsLong();
    if (bits == Type.NULL) {
      return bound.lower ? end : start;
    }
    // Zeros and NaN compare by rules of their own.
    if (floats && !(Math.abs(Double.longBitsToDouble(bits)) > 0)) {
      return probe(bound, start, end);
    }
    long key = Dataset.sortable(bits, floats);
    if (bound.lower == bound.inclusive) {
      return cursor.adjacency.seekKey(start, end, key);
    }
    return key == Long.MAX_VALUE ? end : cursor.adjacency.seekKey(start, end, key + 1);
  }

  private int probe(Bound bound, int start, int end) {
    while (start < end) {
      int middle = (start + end) >>> 1;
      cursor.bind(middle);
      if ((bound.test.getAsLong() == 1) == bound.lower) {
        end = middle;
      } else {
        start = middle + 1;
      }
    }
    return start;
  }
}
