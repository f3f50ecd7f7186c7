package org.dge.internal.query.range;

import static java.util.Objects.requireNonNull;
import static org.dge.internal.query.code.Type.NULL;

import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;

/**
 * Folds over ranges a value that depends on the row as well as on the entry. It takes the value
 * apart, until each piece depends on only one of the two.
 */
public final class Piecewise {
  private static final int MOST_PIECES = 24;

  private final Window.Fold fold;
  private final Reading reading;
  private final Meter meter;
  private int pieces;

  /** What is folded of each value. */
  public enum Reading {
    BITS,
    /** One for a value, and zero for null. */
    PRESENCE,
    /** A number as a float. */
    REAL;

    public LongSupplier of(Code code) {
      LongSupplier bits = code.bits();
      if (this == PRESENCE) {
        return code.facts().nullable() || code.facts().mayFail()
            ? () -> code.isNull() ? 0 : 1
            : () -> 1;
      }
      return this == BITS || code.type() != Type.INTEGER ? bits : () -> realBits(bits.getAsLong());
    }
  }

  /** Makes a fold for a cursor, or gives null. */
  private interface Piece {
    @Nullable RangeFold on(Cursor cursor);
  }

  private Piecewise(Window.Fold fold, Reading reading, Meter meter) {
    this.fold = fold;
    this.reading = reading;
    this.meter = meter;
  }

  /** Null if the value cannot be taken apart. */
  public static @Nullable RangeFold of(
      Formula value, Window.Fold fold, Reading reading, Cursor cursor, Meter meter) {
    return value.code().facts().mayFail()
        ? null
        : new Piecewise(fold, reading, meter).value(value, cursor);
  }

  private @Nullable RangeFold value(Formula value, Cursor cursor) {
    Code code = value.code();
    LongSupplier bits = reading.of(code);
    if (++pieces > MOST_PIECES) {
      return null;
    } else if (!cursor.bindsAny(value.cells())) {
      return (from, to) -> fold.times(bits.getAsLong(), to - from);
    } else if (value.isOfEntry(cursor)) {
      return reading == Reading.PRESENCE && !code.facts().nullable()
          ? (from, to) -> to - from
          : new Window(cursor, bits, fold, meter);
    } else if (value.function() == Fn.CASE) {
      return cases(value.operands(), cursor);
    }
    int side = value.ownSide(cursor);
    return (value.function() == Fn.ADD || value.function() == Fn.SUBTRACT)
            && code.type() == Type.INTEGER
            && side >= 0
        ? shifted(value, side, cursor)
        : null;
  }

  private @Nullable RangeFold cases(List<Formula> operands, Cursor cursor) {
    return operands.size() == 1
        ? value(operands.get(0), cursor)
        : choice(
            operands.get(0),
            own -> value(operands.get(1), own),
            own -> cases(operands.subList(2, operands.size()), own),
            cursor);
  }

  private @Nullable RangeFold choice(Formula test, Piece then, Piece otherwise, Cursor cursor) {
    if (++pieces > MOST_PIECES || test.code().type() != Type.BOOLEAN) {
      return null;
    } else if (!cursor.bindsAny(test.cells())) {
      RangeFold ifTrue = then.on(cursor);
      RangeFold ifNot = otherwise.on(cursor);
      LongSupplier truth = test.code().bits();
      return ifTrue == null || ifNot == null
          ? null
          : (from, to) -> (truth.getAsLong() == 1 ? ifTrue : ifNot).fold(from, to);
    } else if (test.function() == Fn.AND || test.function() == Fn.OR) {
      Piece rest = test.function() == Fn.AND ? then : otherwise;
      for (int place = test.operands().size() - 1; place >= 0; place--) {
        Formula operand = test.operand(place);
        Piece later = rest;
        rest =
            test.function() == Fn.AND
                ? own -> choice(operand, later, otherwise, own)
                : own -> choice(operand, then, later, own);
      }
      return rest.on(cursor);
    }
    RangeFold ifTrue = sifted(Sieve.of(test, true, cursor, meter), then);
    RangeFold ifNot = sifted(Sieve.of(test, false, cursor, meter), otherwise);
    return ifTrue == null || ifNot == null
        ? null
        : (from, to) -> fold.of(ifTrue.fold(from, to), ifNot.fold(from, to));
  }

  private @Nullable RangeFold sifted(@Nullable Sieve sieve, Piece piece) {
    RangeFold part = sieve == null ? null : piece.on(sieve.output);
    if (sieve == null || part == null) {
      return null;
    }
    long[] total = new long[1];
    Cursor.Taker adder =
        (from, to, weight) -> {
          total[0] = fold.of(total[0], part.fold(from, to));
          return true;
        };
    return (from, to) -> {
      total[0] = NULL;
      sieve.sift(from, to, 1, adder);
      return total[0];
    };
  }

  /** A sum of integers as a float. Null if it could overflow. */
  private @Nullable RangeFold asFloat(Formula sum, Cursor cursor) {
    RangeFold exact =
        sum.sumsSafely(cursor) ? of(sum, Window.Fold.SUM, Reading.BITS, cursor, meter) : null;
    return exact == null ? null : (from, to) -> realBits(exact.fold(from, to));
  }

  private static long realBits(long whole) {
    return whole == NULL ? NULL : Double.doubleToLongBits((double) whole);
  }

  /** An integer of the entry, plus or minus one of the row. With floats, digits would cancel. */
  private @Nullable RangeFold shifted(Formula sum, int side, Cursor cursor) {
    Formula own = sum.operand(side);
    Code other = sum.operand(1 - side).code();
    if (own.code().type() != Type.INTEGER || other.type() != Type.INTEGER) {
      return null;
    } else if (reading == Reading.REAL) {
      return asFloat(sum, cursor);
    }
    LongSupplier shift = other.bits();
    RangeFold count = requireNonNull(of(own, Window.Fold.SUM, Reading.PRESENCE, cursor, meter));
    if (reading == Reading.PRESENCE) {
      return (from, to) -> shift.getAsLong() == NULL ? 0 : count.fold(from, to);
    }
    boolean subtracts = sum.function() == Fn.SUBTRACT;
    long ownSign = subtracts && side == 1 ? -1 : 1;
    long otherSign = subtracts && side == 0 ? -1 : 1;
    Window part =
        new Window(cursor, own.code().bits(), ownSign < 0 ? fold.ofNegated() : fold, meter);
    return (from, to) -> {
      long by = shift.getAsLong();
      long folded = by == NULL ? NULL : part.fold(from, to);
      return folded == NULL
          ? NULL
          : Arithmetic.add(
              Arithmetic.multiply(ownSign, folded),
              Arithmetic.multiply(
                  by, otherSign * (fold == Window.Fold.SUM ? count.fold(from, to) : 1)));
    };
  }
}
