package org.dge.internal.query.aggregate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.utils.ValueMath;

/**
 * The sum of a choice between integers and floats, such as {@code CASE WHEN … THEN p.amount ELSE 0
 * END}. Each type is summed apart, so that neither sum needs objects.
 */
public final class MixedSum extends Accumulator {
  private final Accumulator integers;
  private final Accumulator floats;
  private final Code result;

  private MixedSum(Accumulator integers, Accumulator floats, Compiler compiler) {
    super(floats.argument, compiler);
    this.integers = integers;
    this.floats = floats;
    this.result = Code.stored(Type.ANY, Code.Facts.UNKNOWN.nullable(false), compiler.data.graph);
  }

  /** Null unless the value is such a choice. {@code sums} makes the sum of any other value. */
  public static @Nullable Accumulator of(
      Expr value, Function<Expr, Accumulator> sums, Compiler compiler) {
    if (compiler.compile(value).type() != Type.ANY || Exprs.isCostly(value)) {
      return null;
    }
    Expr integers = part(value, Type.INTEGER, compiler);
    Expr floats = part(value, Type.FLOAT, compiler);
    return integers == null
            || floats == null
            || compiler.compile(integers).type() != Type.INTEGER
            || compiler.compile(floats).type() != Type.FLOAT
        ? null
        : new MixedSum(sums.apply(integers), sums.apply(floats), compiler);
  }

  /** The value where it has this type, and null elsewhere. None if it may be no number. */
  private static @Nullable Expr part(Expr value, Type type, Compiler compiler) {
    Code code = compiler.compile(value);
    List<Expr> operands = new ArrayList<>(value.operands());
    if (code.type().isNumber() || code.isConstantNull()) {
      return code.type() == type ? value : Exprs.NULL;
    } else if (value.is(Fn.COALESCE)) {
      Expr first = operands.remove(0);
      return part(
          operands.isEmpty()
              ? first
              : Fn.CASE.of(Fn.IS_NULL.of(first), Fn.COALESCE.of(operands), first),
          type,
          compiler);
    } else if (!value.is(Fn.CASE)) {
      return null;
    }
    for (int place = 0; place < operands.size(); place++) {
      boolean isTest = place % 2 == 0 && place < operands.size() - 1;
      Expr own = isTest ? operands.get(place) : part(operands.get(place), type, compiler);
      if (own == null) {
        return null;
      }
      operands.set(place, own);
    }
    return Fn.CASE.of(operands);
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    integers.open(group);
    floats.open(group);
  }

  @Override
  void add(int group, long weight) {
    integers.add(group, weight);
    floats.add(group, weight);
  }

  @Override
  void load(int group) {
    integers.load(group);
    floats.load(group);
    result.ownCell().object =
        ValueMath.overflowSafeAdd(
            (NumberValue) integers.result().value(), (NumberValue) floats.result().value());
  }

  @Override
  void clear() {
    integers.clear();
    floats.clear();
  }

  @Override
  Ranges ranges(Cursor cursor) {
    return integers.ranges(cursor).and(floats.ranges(cursor));
  }
}
