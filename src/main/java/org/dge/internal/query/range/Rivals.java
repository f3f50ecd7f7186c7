package org.dge.internal.query.range;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;

/** Cuts out of a range the relationships that a match has taken already. */
public final class Rivals {
  private static final Indexes.Price PRICE = new Indexes.Price(Batch.MOST, 64);

  private final Cursor cursor;
  private final Cell[] rivals;
  private final Meter meter;

  /** A list's relationships in the high halves and their entries in the low, ascending. */
  private final Indexes<long[]> places;

  /** The cursor must not be reordered. */
  public Rivals(Cursor cursor, List<Cell> rivals, Meter meter) {
    this.cursor = cursor;
    this.rivals = rivals.toArray(Cell[]::new);
    this.meter = meter;
    this.places = new Indexes<>(cursor, PRICE, this::index, meter);
  }

  public boolean takeOthers(Cursor.Taker taker, int from, int to, long weight) {
    long[] index = places.serving(to - from);
    while (from < to) {
      // A short stretch at a time, since the first entry may be the only one that is wanted.
      int end = index == null ? from + Math.min(to - from, Batch.MOST) : to;
      int clear = end;
      meter.tick(index == null ? (end - from) >> 2 : 16);
      for (Cell rival : rivals) {
        clear =
            index == null
                ? scan((int) rival.bits, from, clear)
                : seek(index, (int) rival.bits, from, clear);
      }
      if (from < clear && !taker.take(from, clear, weight)) {
        places.spare(to - end);
        return false;
      }
      from = clear < end ? clear + 1 : end;
    }
    return true;
  }

  private int scan(int relationship, int from, int to) {
    int[] relationships = cursor.adjacency.relationships;
    while (from < to && relationships[from] != relationship) {
      from++;
    }
    return from;
  }

  private static int seek(long[] index, int relationship, int from, int to) {
    int place = Arrays.binarySearch(index, (long) relationship << 32 | from);
    place = place < 0 ? -place - 1 : place;
    return place < index.length && index[place] >> 32 == relationship
        ? Math.min(to, (int) index[place])
        : to;
  }

  private long[] index(Meter own) {
    int first = cursor.first();
    long[] index = own.longs((long) cursor.end() - first);
    Arrays.setAll(
        index,
        place -> (long) cursor.adjacency.relationships[first + place] << 32 | (first + place));
    LongArrays.radixSort(index);
    return index;
  }
}
