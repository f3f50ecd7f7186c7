package org.dge.internal.query.step;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a number for each node or relationship in one cell, for as long as the other cells that
 * it depends on keep their values. It lasts for one call.
 */
public final class Memo {
  private static final int SHIFT = 9;
  private static final int MASK = (1 << SHIFT) - 1;

  /** One that finds almost nothing in so many looks takes a rest, for several times as many. */
  private static final int TRIAL = 1 << 16;

  private static final int REST = 8 * TRIAL;

  public final Cell key;
  public final List<Cell> context;

  private final Cell[] watched;
  private final long[] seenBits;
  private final Object[] seenObjects;
  private final LongSupplier work;
  private final Meter meter;

  /** Pairs of an epoch and a value. */
  private long[][] pages = new long[0][];

  private long epoch = 1;
  private int misses;
  private int hits;
  private int resting;

  public Memo(Cell key, List<Cell> context, LongSupplier work, Meter meter) {
    this.key = key;
    this.context = context;
    this.watched = context.toArray(Cell[]::new);
    this.seenBits = new long[watched.length];
    this.seenObjects = new Object[watched.length];
    this.work = work;
    this.meter = meter;
  }

  /** For work that reads these cells. The one that changes most often is the key. */
  public static Memo over(Collection<Cell> cells, LongSupplier work, Meter meter) {
    Set<Cell> context = new LinkedHashSet<>(cells);
    cells.forEach(cell -> cell.determines.forEach(context::remove));
    Cell key =
        context.stream()
            .max(Comparator.comparingLong(cell -> cell.serial))
            .filter(cell -> cell.isEntity)
            .orElseGet(Cell::new);
    context.remove(key);
    return new Memo(key, List.copyOf(context), work, meter);
  }

  public long get() {
    checkContext();
    return key.bits == Type.NULL ? work.getAsLong() : get((int) key.bits, null, 0);
  }

  /** It changes whenever all is forgotten. */
  long epoch() {
    return epoch;
  }

  public void forget() {
    epoch++;
  }

  @SuppressWarnings("ReferenceEquality") // Equal values may still differ, as 1 and 1.0 do.
  void checkContext() {
    for (int place = 0; place < watched.length; place++) {
      if (watched[place].bits != seenBits[place] || watched[place].object != seenObjects[place]) {
        seenBits[place] = watched[place].bits;
        seenObjects[place] = watched[place].object;
        epoch++;
      }
    }
  }

  /** The cursor, if any, binds the entry should the work have to be done. */
  long get(int number, @Nullable Cursor cursor, int entry) {
    long[] page = resting == 0 && number >>> SHIFT < pages.length ? pages[number >>> SHIFT] : null;
    if (page != null && page[2 * (number & MASK)] == epoch) {
      hits++;
      return page[2 * (number & MASK) + 1];
    }
    if (cursor != null) {
      cursor.bind(entry);
    }
    return compute(number);
  }

  private long compute(int number) {
    long value = work.getAsLong();
    if (resting > 0) {
      resting--;
      return value;
    }
    if (number >>> SHIFT >= pages.length) {
      pages = Arrays.copyOf(pages, 2 * (number >>> SHIFT) + 1);
    }
    if (pages[number >>> SHIFT] == null) {
      pages[number >>> SHIFT] = meter.longs(2L << SHIFT);
    }
    pages[number >>> SHIFT][2 * (number & MASK)] = epoch;
    pages[number >>> SHIFT][2 * (number & MASK) + 1] = value;
    if (++misses == TRIAL) {
      resting = hits >= 0 && hits < TRIAL / 256 ? REST : 0;
      misses = 0;
      hits = 0;
    }
    return value;
  }
}
