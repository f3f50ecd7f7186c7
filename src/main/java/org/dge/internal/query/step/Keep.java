package org.dge.internal.query.step;

import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Formula;
import org.dge.internal.query.range.Sieve;
import org.dge.internal.query.tree.Expr;
import org.jspecify.annotations.Nullable;

/** Passes on the rows for which a test is true, and sifts ranges if that is a comparison. */
final class Keep extends Step {
  /** So few entries are tested sooner one by one. */
  private static final int FEW = 2;

  private final Formula formula;
  private final LongSupplier test;
  private final Choices choices;
  private final Meter meter;

  Keep(Expr condition, Compiler compiler, Choices choices) {
    this.formula =
        Formula.of(
            condition, compiler.truth(condition), choices.allows(Joining.SIEVES) ? 1 : 0, compiler);
    this.test = formula.code().bits();
    this.choices = choices;
    this.meter = compiler.meter;
  }

  @Override
  public boolean push(long weight) {
    return test.getAsLong() != 1 || next.push(weight);
  }

  @Override
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    Sieve sieve = Sieve.of(formula, true, cursor, meter);
    if (sieve == null) {
      return null;
    }
    choices.note(Joining.SIEVES);
    Cursor.Taker passed = next.takerOrEach(sieve.output, meter);
    Cursor.Taker each = each(cursor, meter);
    int few = choices.tuning().forced() ? 0 : FEW;
    return (from, to, weight) ->
        to - from <= few ? each.take(from, to, weight) : sieve.sift(from, to, weight, passed);
  }
}
