package org.dge.internal.expression.compile;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.dge.internal.column.Column;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Inequality;
import org.dge.internal.store.kernel.ValueCodec;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;

/**
 * Compiles a condition for the types that its columns hold. The code decides only plain cases. For
 * a missing value, a stray, an overflow or a doubtful tie it answers {@link #UNSURE}, and the
 * general {@link Evaluator} takes over.
 */
public final class Primitives {
  public static final int UNSURE = -1;

  public static final long NO_LONG = Long.MIN_VALUE;
  private static final double LARGEST_EXACT = 0x1p53;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long SECONDS_PER_DAY = 86_400;

  /** Gives 1, 0 or {@link #UNSURE}. */
  public interface Test {
    int test(Binding binding);
  }

  /**
   * Code for a value: {@code reals} for a float, which gives NaN when unsure, and else {@code
   * longs}.
   *
   * @param mixed whether a float may really be an integer, or a time's zone may shift
   */
  public record Code(
      Column.Kind kind,
      boolean mixed,
      ToLongFunction<Binding> longs,
      ToDoubleFunction<Binding> reals) {
    static Code whole(Column.Kind kind, boolean mixed, ToLongFunction<Binding> longs) {
      return new Code(
          kind,
          mixed,
          longs,
          binding -> {
            long value = longs.applyAsLong(binding);
            return value != NO_LONG && Math.abs(value) < (long) LARGEST_EXACT
                ? (double) value
                : Double.NaN;
          });
    }

    static Code real(boolean mixed, ToDoubleFunction<Binding> reals) {
      return new Code(Column.Kind.FLOAT, mixed, binding -> NO_LONG, reals);
    }

    boolean mayBeInteger() {
      return kind == Column.Kind.INTEGER || mixed;
    }
  }

  private final Environment environment;

  public Primitives(Environment environment) {
    this.environment = environment;
  }

  /** Null if some part of the condition has no primitive code. */
  public @Nullable Test compile(Expr expr) {
    if (expr instanceof Expr.HasLabels labels) {
      Predicate<Binding> accepts = Compiler.labelTest(labels, environment);
      return binding -> accepts.test(binding) ? 1 : 0;
    }
    if (!(expr instanceof Expr.Operation operation)) {
      return expr.equals(Expr.Constant.TRUE) ? binding -> 1 : null;
    }
    return switch (operation.operator()) {
      case AND, OR -> connective(operation);
      case NOT -> not(compile(operation.operand(0)));
      case LESS, AT_MOST, EQUAL, UNEQUAL -> comparison(operation);
      default -> null;
    };
  }

  private static @Nullable Test not(@Nullable Test test) {
    return test == null
        ? null
        : binding -> {
          int answer = test.test(binding);
          return answer == UNSURE ? UNSURE : 1 - answer;
        };
  }

  private @Nullable Test connective(Expr.Operation operation) {
    List<Test> tests = new ArrayList<>();
    for (Expr operand : operation.operands()) {
      Test test = compile(operand);
      if (test == null) {
        return null;
      }
      tests.add(test);
    }
    int undecided = operation.operator() == Operator.AND ? 1 : 0;
    return binding -> {
      int answer = undecided;
      for (int i = 0; i < tests.size() && answer == undecided; i++) {
        answer = tests.get(i).test(binding);
      }
      return answer;
    };
  }

  private @Nullable Test comparison(Expr.Operation comparison) {
    Operator operator = comparison.operator();
    int below = operator == Operator.EQUAL ? 0 : 1;
    int same = operator == Operator.EQUAL || operator == Operator.AT_MOST ? 1 : 0;
    int above = operator == Operator.UNEQUAL ? 1 : 0;
    if (below == above
        && comparison.operand(0) instanceof Expr.Variable one
        && comparison.operand(1) instanceof Expr.Variable other
        && one.element().isNode() == other.element().isNode()) {
      boolean isNode = one.element().isNode();
      int first = environment.layout().slot(one.element());
      int second = environment.layout().slot(other.element());
      return binding ->
          binding.slots(isNode)[first] == binding.slots(isNode)[second] ? same : above;
    }
    Code left = value(comparison.operand(0));
    Code right = value(comparison.operand(1));
    if (left == null || right == null) {
      return operator == Operator.EQUAL || operator == Operator.UNEQUAL
          ? texts(comparison, same)
          : null;
    }
    if (left.kind == right.kind && left.kind != Column.Kind.FLOAT) {
      // At one instant, Cypher orders times by their zones.
      int tie = left.kind == Column.Kind.DATE_TIME ? UNSURE : same;
      ToLongFunction<Binding> first = left.longs;
      ToLongFunction<Binding> second = right.longs;
      return binding -> {
        long a = first.applyAsLong(binding);
        long b = second.applyAsLong(binding);
        return a == NO_LONG || b == NO_LONG ? UNSURE : a < b ? below : a > b ? above : tie;
      };
    }
    ToDoubleFunction<Binding> first = left.reals;
    ToDoubleFunction<Binding> second = right.reals;
    return !left.kind.isNumber() || !right.kind.isNumber()
        ? null
        : binding -> {
          double a = first.applyAsDouble(binding);
          double b = second.applyAsDouble(binding);
          // Zeros have signs.
          return a < b ? below : a > b ? above : a == b && a != 0 ? same : UNSURE;
        };
  }

  private @Nullable Test texts(Expr.Operation comparison, int same) {
    Function<Binding, @Nullable Object> left = object(comparison.operand(0));
    Function<Binding, @Nullable Object> right = object(comparison.operand(1));
    return left == null || right == null
        ? null
        : binding ->
            left.apply(binding) instanceof TextValue a
                    && right.apply(binding) instanceof TextValue b
                ? (a.equals(b) ? same : 1 - same)
                : UNSURE;
  }

  private @Nullable Function<Binding, @Nullable Object> object(Expr expr) {
    PropertyReader.Source source = environment.columnOf(expr);
    if (source == null) {
      return expr instanceof Expr.Constant constant ? binding -> constant.value() : null;
    }
    Column column = source.column();
    Element element = ((Expr.Property) expr).element();
    int slot = environment.layout().slot(element);
    boolean isNode = element.isNode();
    return binding -> column.object(binding.slots(isNode)[slot]);
  }

  public @Nullable Code value(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant(constant.value());
    }
    Inequality.Key key = environment.keyOf(expr);
    if (key != null) {
      return property(key.element(), key.column().column());
    }
    if (!(expr instanceof Expr.Operation operation)) {
      return null;
    }
    return switch (operation.operator()) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO -> arithmetic(operation);
      case NEGATE ->
          arithmetic(
              (Expr.Operation)
                  Expr.of(
                      Operator.SUBTRACT, Expr.constant(Values.longValue(0)), operation.operand(0)));
      case FUNCTION -> function(operation);
      case FIELD -> daysBetween(operation);
      default -> null;
    };
  }

  private static @Nullable Code constant(AnyValue value) {
    Column.Kind kind = ValueCodec.kindOf(value);
    long bits = ValueCodec.bitsOf(value, kind);
    double real = Double.longBitsToDouble(bits);
    if (bits == Column.STRAY) {
      return null;
    }
    return kind == Column.Kind.FLOAT
        ? Code.real(false, binding -> real)
        : Code.whole(kind, true, binding -> bits);
  }

  private @Nullable Code property(Element element, Column column) {
    int slot = environment.layout().slot(element);
    boolean isNode = element.isNode();
    boolean mixed = ValueCodec.isMixed(column);
    return switch (column.kind()) {
      case OBJECT -> null;
      case FLOAT ->
          Code.real(
              mixed, binding -> Double.longBitsToDouble(column.bits(binding.slots(isNode)[slot])));
      default ->
          Code.whole(
              column.kind(),
              mixed,
              binding -> {
                long bits = column.bits(binding.slots(isNode)[slot]);
                return Column.isRegular(bits) ? bits : NO_LONG;
              });
    };
  }

  private @Nullable Code function(Expr.Operation call) {
    Builtin function = Builtin.calledBy(call);
    Code argument =
        function == Builtin.ABS || function == Builtin.TO_FLOAT ? value(call.operand(0)) : null;
    if (argument == null || !argument.kind.isNumber()) {
      return null;
    }
    ToLongFunction<Binding> longs = argument.longs;
    ToDoubleFunction<Binding> reals = argument.reals;
    if (function == Builtin.TO_FLOAT) {
      return Code.real(false, reals);
    }
    return argument.kind == Column.Kind.FLOAT
        ? Code.real(argument.mixed, binding -> Math.abs(reals.applyAsDouble(binding)))
        : Code.whole(Column.Kind.INTEGER, false, binding -> Math.abs(longs.applyAsLong(binding)));
  }

  private @Nullable Code daysBetween(Expr.Operation field) {
    Expr call = field.operand(0);
    boolean applies =
        Builtin.calledBy(call) == Builtin.IN_DAYS && field.name().equalsIgnoreCase("days");
    Code from = applies ? value(call.parts().get(0)) : null;
    Code to = applies ? value(call.parts().get(1)) : null;
    return from == null
            || to == null
            || from.kind != Column.Kind.DATE
            || to.kind != Column.Kind.DATE
        ? null
        : Code.whole(Column.Kind.INTEGER, false, exactly(Operator.SUBTRACT, to.longs, from.longs));
  }

  private @Nullable Code arithmetic(Expr.Operation operation) {
    Operator operator = operation.operator();
    Code left = value(operation.operand(0));
    if (left != null
        && operation.operand(1) instanceof Expr.Constant constant
        && constant.value() instanceof DurationValue duration) {
      return operator == Operator.ADD || operator == Operator.SUBTRACT
          ? shifted(left, operator, duration)
          : null;
    }
    Code right = left == null ? null : value(operation.operand(1));
    if (left == null || right == null || !left.kind.isNumber() || !right.kind.isNumber()) {
      return null;
    }
    if (left.kind == Column.Kind.INTEGER && right.kind == Column.Kind.INTEGER) {
      return Code.whole(Column.Kind.INTEGER, false, exactly(operator, left.longs, right.longs));
    }
    ToDoubleFunction<Binding> a = left.reals;
    ToDoubleFunction<Binding> b = right.reals;
    ToDoubleFunction<Binding> result =
        switch (operator) {
          case ADD -> binding -> a.applyAsDouble(binding) + b.applyAsDouble(binding);
          case SUBTRACT -> binding -> a.applyAsDouble(binding) - b.applyAsDouble(binding);
          case MULTIPLY -> binding -> a.applyAsDouble(binding) * b.applyAsDouble(binding);
          case MODULO -> binding -> a.applyAsDouble(binding) % b.applyAsDouble(binding);
          default ->
              binding -> {
                double divisor = b.applyAsDouble(binding);
                return divisor == 0 ? Double.NaN : a.applyAsDouble(binding) / divisor;
              };
        };
    if (!left.mayBeInteger() || !right.mayBeInteger()) {
      return Code.real(false, result);
    }
    // Floats compute as integers do, while the result is small and nothing is divided.
    return operator == Operator.DIVIDE
        ? null
        : Code.real(
            true,
            binding -> {
              double value = result.applyAsDouble(binding);
              return Math.abs(value) < LARGEST_EXACT ? value : Double.NaN;
            });
  }

  /** Months, and days in a zone that shifts, need the calendar. */
  private static @Nullable Code shifted(Code time, Operator operator, DurationValue duration) {
    long days = duration.get(ChronoUnit.DAYS);
    long seconds = duration.get(ChronoUnit.SECONDS);
    long nanos = duration.get(ChronoUnit.NANOS);
    boolean plain =
        switch (time.kind) {
          case DATE -> seconds == 0 && nanos == 0;
          case LOCAL_DATE_TIME -> true;
          case DATE_TIME -> days == 0 || !time.mixed;
          default -> false;
        };
    if (!plain
        || duration.get(ChronoUnit.MONTHS) != 0
        || Math.abs((double) days) + Math.abs((double) seconds) / SECONDS_PER_DAY > 50_000) {
      return null;
    }
    long shift =
        time.kind == Column.Kind.DATE
            ? days
            : (days * SECONDS_PER_DAY + seconds) * NANOS_PER_SECOND + nanos;
    return Code.whole(time.kind, time.mixed, exactly(operator, time.longs, binding -> shift));
  }

  private static ToLongFunction<Binding> exactly(
      Operator operator, ToLongFunction<Binding> left, ToLongFunction<Binding> right) {
    return binding -> {
      long a = left.applyAsLong(binding);
      long b = right.applyAsLong(binding);
      if (a == NO_LONG || b == NO_LONG) {
        return NO_LONG;
      }
      return switch (operator) {
        case ADD -> ((a ^ (a + b)) & (b ^ (a + b))) < 0 ? NO_LONG : a + b;
        case SUBTRACT -> ((a ^ b) & (a ^ (a - b))) < 0 ? NO_LONG : a - b;
        case MULTIPLY -> Math.multiplyHigh(a, b) == (a * b) >> 63 ? a * b : NO_LONG;
        case MODULO -> b == 0 ? NO_LONG : a % b;
        default -> b == 0 ? NO_LONG : a / b;
      };
    };
  }
}
