package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import java.util.function.LongSupplier;
import org.dge.internal.graph.Graph;
import org.dge.internal.query.tree.Fn;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.utils.ValueBooleanLogic;

/** Comparisons, on bits where both types allow that, and otherwise by Neo4j's own code. */
@SuppressWarnings("ReferenceEquality") // Null and the truth values are singletons.
public final class Comparisons {
  /** Below this, a float stands for one integer at most. */
  public static final double LARGEST_EXACT = 0x1p53;

  private Comparisons() {}

  static Code of(Fn function, Code left, Code right, Compiler compiler) {
    Code.Facts facts = Code.Facts.of(left, right);
    Type type = left.type();
    boolean isEquality = function == Fn.EQUAL || function == Fn.UNEQUAL;
    if (type == right.type()
        && (type.isExact() || (isEquality && (type.isEntity() || type == Type.BOOLEAN)))) {
      return compiler.typed(Type.BOOLEAN, facts, exact(function, left.bits(), right.bits()));
    } else if (type.isNumber() && right.type().isNumber()) {
      return compiler.typed(Type.BOOLEAN, facts, real(function, left, right, compiler.data.graph));
    }
    return compiler.typed(
        Type.BOOLEAN,
        facts.nullable(true),
        () -> {
          AnyValue one = left.value();
          AnyValue other = right.value();
          compiler.meter.tick(Functions.steps(one));
          return general(function, one, other);
        });
  }

  private static LongSupplier exact(Fn function, LongSupplier left, LongSupplier right) {
    long onEqual = function == Fn.EQUAL || function == Fn.AT_MOST ? 1 : 0;
    long onLess = function == Fn.EQUAL ? 0 : 1;
    long onMore = function == Fn.UNEQUAL ? 1 : 0;
    return () -> {
      long one = left.getAsLong();
      long other = right.getAsLong();
      return one == NULL || other == NULL
          ? NULL
          : one < other ? onLess : one == other ? onEqual : onMore;
    };
  }

  /** Zeros, NaN and large integers have rules of their own, which Neo4j's code knows. */
  private static LongSupplier real(Fn function, Code left, Code right, Graph graph) {
    LongSupplier leftBits = left.bits();
    LongSupplier rightBits = right.bits();
    boolean leftIsFloat = left.type() == Type.FLOAT;
    boolean rightIsFloat = right.type() == Type.FLOAT;
    long onEqual = function == Fn.EQUAL || function == Fn.AT_MOST ? 1 : 0;
    long onLess = function == Fn.EQUAL ? 0 : 1;
    long onMore = function == Fn.UNEQUAL ? 1 : 0;
    return () -> {
      long one = leftBits.getAsLong();
      long other = rightBits.getAsLong();
      if (one == NULL || other == NULL) {
        return NULL;
      }
      double first = leftIsFloat ? Double.longBitsToDouble(one) : (double) one;
      double second = rightIsFloat ? Double.longBitsToDouble(other) : (double) other;
      if (first < second || first > second) {
        return first < second ? onLess : onMore;
      }
      return first == second && first != 0 && Math.abs(first) < LARGEST_EXACT
          ? onEqual
          : general(function, left.type().value(one, graph), right.type().value(other, graph));
    };
  }

  /** By Neo4j's own code, for values of any types. */
  public static long general(Fn function, AnyValue one, AnyValue other) {
    if (one == Values.NO_VALUE || other == Values.NO_VALUE) {
      return NULL;
    }
    return bits(
        switch (function) {
          case EQUAL -> ValueBooleanLogic.equals(one, other);
          case UNEQUAL -> ValueBooleanLogic.notEquals(one, other);
          case LESS -> ValueBooleanLogic.lessThan(one, other);
          default -> ValueBooleanLogic.lessThanOrEqual(one, other);
        });
  }

  static long bits(AnyValue truth) {
    return truth == Values.NO_VALUE ? NULL : ((BooleanValue) truth).booleanValue() ? 1 : 0;
  }
}
