package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.DurationValue;

/** Arithmetic on bits, for operands whose types are known. */
public final class Arithmetic {
  /** Integers up to this size neither overflow nor look like null. */
  public static final double SAFE = 0x1.fp62;

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long SECONDS_PER_DAY = 86_400;
  private static final long LONGEST_SHIFT_IN_DAYS = 50_000;

  private Arithmetic() {}

  /** Null if Neo4j's own code must do it. */
  static @Nullable Code of(Fn function, Code[] operands, Compiler compiler) {
    if (operands.length == 1 && operands[0].type().isNumber()) {
      return ofOne(function, operands[0], compiler);
    } else if (operands.length != 2) {
      return null;
    }
    Code left = operands[0];
    Code right = operands[1];
    if (left.type() == Type.INTEGER && right.type() == Type.INTEGER && function != Fn.POWER) {
      return ofIntegers(function, left, right, compiler);
    } else if (left.type().isNumber() && right.type().isNumber()) {
      return ofFloats(function, left, right, compiler);
    }
    Long shift = function == Fn.ADD || function == Fn.SUBTRACT ? shift(left.type(), right) : null;
    if (shift == null || !(left.facts().magnitude() + Math.abs((double) shift) < SAFE)) {
      return null;
    }
    LongSupplier time = left.bits();
    long added = function == Fn.ADD ? shift : -shift;
    return compiler.typed(
        left.type(),
        Code.Facts.of(left).within(left.facts().magnitude() + Math.abs((double) shift)),
        () -> {
          long bits = time.getAsLong();
          return bits == NULL ? NULL : bits + added;
        });
  }

  /** What adding a constant duration adds to the bits of any time of the type, or null. */
  public static @Nullable Long shift(Type type, Code duration) {
    if (!type.isTime()
        || !duration.facts().constant()
        || !(duration.value() instanceof DurationValue span)) {
      return null;
    }
    long days = span.get(ChronoUnit.DAYS);
    long seconds = span.get(ChronoUnit.SECONDS);
    long nanos = span.get(ChronoUnit.NANOS);
    if (span.get(ChronoUnit.MONTHS) != 0
        || Math.abs((double) days) + Math.abs((double) seconds) / SECONDS_PER_DAY
            > LONGEST_SHIFT_IN_DAYS
        || (type == Type.DATE && (seconds != 0 || nanos != 0))) {
      return null;
    }
    return type == Type.DATE ? days : (days * SECONDS_PER_DAY + seconds) * NANOS_PER_SECOND + nanos;
  }

  public static long add(long one, long other) {
    long sum = one + other;
    if (((one ^ sum) & (other ^ sum)) < 0 || sum == NULL) {
      throw overflow();
    }
    return sum;
  }

  public static long multiply(long one, long other) {
    long product = one * other;
    if (Math.multiplyHigh(one, other) != product >> 63 || product == NULL) {
      throw overflow();
    }
    return product;
  }

  private static long subtract(long one, long other) {
    long difference = one - other;
    if (((one ^ other) & (one ^ difference)) < 0 || difference == NULL) {
      throw overflow();
    }
    return difference;
  }

  private static long divide(long one, long other) {
    return other == -1 ? subtract(0, one) : one / nonZero(other);
  }

  private static long nonZero(long divisor) {
    if (divisor == 0) {
      throw new Doubt("/ by zero");
    }
    return divisor;
  }

  private static Doubt overflow() {
    return new Doubt("long overflow");
  }

  private static @Nullable Code ofIntegers(Fn function, Code left, Code right, Compiler compiler) {
    if (function.compareTo(Fn.ADD) < 0 || function.compareTo(Fn.MODULO) > 0) {
      return null;
    }
    double one = left.facts().magnitude();
    double other = right.facts().magnitude();
    boolean divides = function == Fn.DIVIDE || function == Fn.MODULO;
    double magnitude = divides ? one : function == Fn.MULTIPLY ? one * other : one + other;
    LongSupplier first = left.bits();
    LongSupplier second = right.bits();
    return compiler.typed(
        Type.INTEGER,
        Code.Facts.of(left, right)
            .within(magnitude)
            .failing(!(magnitude < SAFE) || (divides && !(right.facts().constant() && other > 0))),
        () -> {
          long a = first.getAsLong();
          long b = second.getAsLong();
          if (a == NULL || b == NULL) {
            return NULL;
          }
          return switch (function) {
            case ADD -> add(a, b);
            case SUBTRACT -> subtract(a, b);
            case MULTIPLY -> multiply(a, b);
            case DIVIDE -> divide(a, b);
            default -> a % nonZero(b);
          };
        });
  }

  private static @Nullable Code ofFloats(Fn function, Code left, Code right, Compiler compiler) {
    if (function.compareTo(Fn.ADD) < 0 || function.compareTo(Fn.POWER) > 0) {
      return null;
    }
    LongSupplier first = left.bits();
    LongSupplier second = right.bits();
    boolean leftIsFloat = left.type() == Type.FLOAT;
    boolean rightIsFloat = right.type() == Type.FLOAT;
    double one = left.facts().magnitude();
    double other = right.facts().magnitude();
    return compiler.typed(
        Type.FLOAT,
        Code.Facts.of(left, right)
            .failing(
                function == Fn.DIVIDE && !rightIsFloat && !(right.facts().constant() && other > 0))
            .within(
                function == Fn.MULTIPLY
                    ? one * other
                    : function == Fn.ADD || function == Fn.SUBTRACT
                        ? one + other
                        : function == Fn.DIVIDE
                                && right.facts().constant()
                                && other > 0
                                && other < Double.MAX_VALUE
                            ? one / other
                            : Double.POSITIVE_INFINITY),
        () -> {
          long a = first.getAsLong();
          long b = second.getAsLong();
          if (a == NULL || b == NULL) {
            return NULL;
          }
          double x = leftIsFloat ? Double.longBitsToDouble(a) : (double) a;
          double y = rightIsFloat ? Double.longBitsToDouble(b) : (double) b;
          return Double.doubleToLongBits(
              switch (function) {
                case ADD -> x + y;
                case SUBTRACT -> x - y;
                case MULTIPLY -> x * y;
                case DIVIDE -> x / (rightIsFloat ? y : (double) nonZero(b));
                case MODULO -> x % y;
                default -> Math.pow(x, y);
              });
        });
  }

  private static @Nullable Code ofOne(Fn function, Code operand, Compiler compiler) {
    LongSupplier number = operand.bits();
    boolean isFloat = operand.type() == Type.FLOAT;
    if (!isFloat && function == Fn.ABS) {
      return compiler.typed(
          Type.INTEGER,
          Code.Facts.of(operand)
              .within(operand.facts().magnitude())
              .failing(!(operand.facts().magnitude() < SAFE)),
          () -> {
            long bits = number.getAsLong();
            return bits < 0 ? subtract(0, bits) : bits;
          });
    }
    if (function == Fn.TO_INTEGER && operand.facts().magnitude() < SAFE) {
      return !isFloat
          ? operand
          : compiler.typed(
              Type.INTEGER,
              Code.Facts.of(operand).within(operand.facts().magnitude()),
              () -> {
                long bits = number.getAsLong();
                return bits == NULL ? NULL : (long) Double.longBitsToDouble(bits);
              });
    }
    DoubleUnaryOperator real =
        switch (function) {
          case ABS -> Math::abs;
          case SQRT -> Math::sqrt;
          case EXP -> Math::exp;
          case LOG -> Math::log;
          case LOG10 -> Math::log10;
          case FLOOR -> Math::floor;
          case CEIL -> Math::ceil;
          case TO_FLOAT -> value -> value;
          default -> null;
        };
    boolean staysNear = EnumSet.of(Fn.ABS, Fn.FLOOR, Fn.CEIL, Fn.TO_FLOAT).contains(function);
    return real == null
        ? null
        : compiler.typed(
            Type.FLOAT,
            Code.Facts.of(operand)
                .within(staysNear ? operand.facts().magnitude() + 1 : Double.POSITIVE_INFINITY),
            () -> {
              long bits = number.getAsLong();
              return bits == NULL
                  ? NULL
                  : Double.doubleToLongBits(
                      real.applyAsDouble(isFloat ? Double.longBitsToDouble(bits) : (double) bits));
            });
  }
}
