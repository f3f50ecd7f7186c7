package org.dge.internal.query.code;

import java.util.function.LongSupplier;

/**
 * The plainest values, which say where they stand so that many can be read without a call for each.
 */
public final class Read {
  private Read() {}

  /** What a cell holds. */
  public record OfCell(Cell cell) implements LongSupplier {
    @Override
    public long getAsLong() {
      return cell.bits;
    }
  }

  /** A property of a cell's relationship, from values in the order of the cell's entries. */
  @SuppressWarnings("ArrayRecordComponent")
  public record OfEntry(Cell cell, long[] values) implements LongSupplier {
    @Override
    public long getAsLong() {
      return cell.bits == Type.NULL ? Type.NULL : values[cell.entry];
    }
  }
}
