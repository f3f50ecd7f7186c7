package org.dge.internal.query.range;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;

/**
 * Passes on those of a range's entries for which a comparison with a value of the row is true, or
 * those for which it is not. A narrow range is sifted in batches. A wide one falls into a few
 * ranges of its list's {@link Ranks}, which later steps can take whole.
 */
public final class Sieve {
  private static final Indexes.Price PRICE = new Indexes.Price(Batch.MOST, 48);
  private static final int FIRST_BATCH = 32;

  /** Binds the entries that it passes on. */
  public final Cursor output;

  private final Cursor cursor;
  private final LongSupplier test;
  private final Selection selection;
  private final Batch batch;
  private final int[] chosen = new int[Batch.MOST];
  private final Indexes<Levels> indexes;
  private final Meter meter;
  private int listsMade;

  /** A list's entries as they stand after each level of its ranks. Each is a list of its own. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Levels(Ranks ranks, int[][] entries, int firstList) {}

  private Sieve(Cursor cursor, Formula comparison, int side, boolean isTrue, Meter meter) {
    Code value = comparison.operand(side).code();
    this.cursor = cursor;
    this.output = cursor.reordered();
    this.test = comparison.code().bits();
    this.selection =
        new Selection(
            requireNonNull(comparison.function()),
            value.type(),
            side == 0,
            comparison.operand(1 - side).code(),
            isTrue);
    this.batch = new Batch(cursor, value.bits(), meter);
    this.indexes = new Indexes<>(cursor, PRICE, own -> levels(value, own), meter);
    this.meter = meter;
  }

  /** Null unless one side of the test reads only the cursor's cells, and the other none of them. */
  public static @Nullable Sieve of(Formula test, boolean isTrue, Cursor cursor, Meter meter) {
    Fn function = test.function();
    int side = test.ownSide(cursor);
    return function == null
            || side < 0
            || test.code().facts().mayFail()
            || !Selection.comparable(
                function, test.operand(0).code().type(), test.operand(1).code().type())
        ? null
        : new Sieve(cursor, test, side, isTrue, meter);
  }

  /** The taker gets ranges of the {@link #output}. */
  public boolean sift(int from, int to, long weight, Cursor.Taker taker) {
    boolean hasEnds = selection.open();
    // An index for each level of another would square the memory.
    Levels levels = hasEnds && !cursor.isReordered() ? indexes.serving(to - from) : null;
    if (levels != null) {
      return levels.ranks.split(
          from,
          to,
          selection,
          (level, start, end) -> {
            meter.tick(8);
            output.enter(levels.entries[level], levels.firstList + level);
            return taker.take(start, end, weight);
          });
    }
    // The first batch is short, since one entry may be all that is wanted.
    for (int most = FIRST_BATCH; from < to; most = Batch.MOST) {
      int end = from + Math.min(most, to - from);
      int count = hasEnds ? chooseByEnds(from, end) : chooseByTest(from, end);
      output.enter(chosen, Cursor.PASSING);
      if (count > 0 && !taker.take(0, count, weight)) {
        indexes.spare(to - end);
        return false;
      }
      from = end;
    }
    return true;
  }

  private int chooseByEnds(int from, int to) {
    batch.read(from, to);
    int count = 0;
    for (int place = from; place < to; place++) {
      chosen[count] = cursor.entry(place);
      count += selection.has(batch.values[place - from]) ? 1 : 0;
    }
    return count;
  }

  private int chooseByTest(int from, int to) {
    meter.tick(2 * (to - from));
    cursor.read(test, from, to, batch.values);
    int count = 0;
    for (int place = from; place < to; place++) {
      chosen[count] = cursor.entry(place);
      count += (batch.values[place - from] == 1) == selection.hasNull ? 0 : 1;
    }
    return count;
  }

  private Levels levels(Code value, Meter own) {
    Ranks ranks = new Ranks(cursor, value, own);
    int[][] entries = new int[ranks.wavelet.levels() + 1][];
    Arrays.setAll(entries, level -> own.ints((long) cursor.end() - cursor.first()));
    Arrays.setAll(entries[0], place -> cursor.first() + place);
    for (int level = 1; level < entries.length; level++) {
      ranks.wavelet.move(level - 1, entries[level - 1], entries[level]);
      own.tick(entries[0].length);
    }
    listsMade = Math.addExact(listsMade, entries.length);
    return new Levels(ranks, entries, listsMade - entries.length);
  }
}
