package org.dge.internal.query.step;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Items;
import org.dge.internal.query.range.Cursor;
import org.jspecify.annotations.Nullable;

/** One step of a pipeline. It belongs to one thread. */
public abstract class Step {
  private static final Step NOWHERE =
      new Step() {
        @Override
        public boolean push(long weight) {
          throw new IllegalStateException("A pipeline has no end");
        }
      };

  protected Step next = NOWHERE;

  /** Takes the row that the cells hold. Returns false once no more rows are wanted. */
  public abstract boolean push(long weight);

  /** A quicker way to take a range of the cursor's entries than one by one, or null. */
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    return null;
  }

  final Cursor.Taker takerOrEach(Cursor cursor, Meter meter) {
    Cursor.Taker quicker = taker(cursor);
    return quicker == null ? each(cursor, meter) : quicker;
  }

  /** Takes a range of the cursor's entries one by one. */
  final Cursor.Taker each(Cursor cursor, Meter meter) {
    return (from, to, weight) -> {
      meter.tick(2 * Math.min(to - from, 1 << 20));
      for (int place = from, announced = from; place < to; place++) {
        announced = place == announced ? cursor.announce(place, to) : announced;
        cursor.bind(place);
        if (!push(weight)) {
          return false;
        }
      }
      return true;
    };
  }

  /** Passes each row on. */
  public static Step relay() {
    return new Step() {
      @Override
      public boolean push(long weight) {
        return next.push(weight);
      }
    };
  }

  /** Passes on the rows for which the test gives 1. */
  public static Step filter(LongSupplier test) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        return test.getAsLong() != 1 || next.push(weight);
      }
    };
  }

  public static Step assign(Runnable assignment) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        assignment.run();
        return next.push(weight);
      }
    };
  }

  public static Step unwind(Items items) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (boolean open = items.open(); open && items.next(); ) {
          if (!next.push(weight)) {
            return false;
          }
        }
        return true;
      }
    };
  }

  /** Passes a row on once for each time that it stands. */
  public static Step singly(Meter meter) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (long time = 0; time < weight; time++) {
          meter.tick(2);
          if (!next.push(1)) {
            return false;
          }
        }
        return true;
      }
    };
  }

  /** Passes a row on as if it stood once. */
  public static Step once() {
    return new Step() {
      @Override
      public boolean push(long weight) {
        return next.push(1);
      }
    };
  }

  /** Binds the cell to each of some nodes. */
  public static Step scan(Supplier<int[]> nodes, Cell cell, Meter meter) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (int node : nodes.get()) {
          meter.tick(2);
          cell.bits = node;
          if (!next.push(weight)) {
            return false;
          }
        }
        return true;
      }
    };
  }

  /** Ends a pipeline. */
  public static Step end(java.util.function.LongPredicate taker) {
    return new Step() {
      @Override
      public boolean push(long weight) {
        return taker.test(weight);
      }
    };
  }
}
