package org.dge.internal.expression.evaluate;

import static org.neo4j.values.storable.Values.FALSE;
import static org.neo4j.values.storable.Values.NO_VALUE;
import static org.neo4j.values.storable.Values.TRUE;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.cypher.operations.CypherMath;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.utils.ValueBooleanLogic;
import org.neo4j.values.virtual.MapValueBuilder;
import org.neo4j.values.virtual.VirtualValues;

/** Cypher's operators. Comparisons and arithmetic are Neo4j's own code, so they cannot differ. */
@SuppressWarnings("ReferenceEquality")
public // Null, true and false are singletons.
final class Operations {
  private static final AnyValue ZERO = Values.longValue(0);
  private static final int LONG_LIST = 8;

  private Operations() {}

  /** An operator on up to three values, none of them null. */
  interface Function3 {
    AnyValue apply(AnyValue first, AnyValue second, AnyValue third, Binding binding);
  }

  public static Evaluator of(Operator operator, Evaluator[] operands) {
    Cost cost = new Cost(operator, null);
    return switch (operator) {
      case OR -> binding -> decide(operands, TRUE, binding);
      case AND -> binding -> decide(operands, FALSE, binding);
      case XOR -> binding -> exclusiveOr(operands, binding);
      case NOT -> binding -> not(truth(operands[0].evaluate(binding)));
      case EQUAL -> binary(cost, operands, ValueBooleanLogic::equals);
      case UNEQUAL -> binary(cost, operands, ValueBooleanLogic::notEquals);
      case LESS -> binary(cost, operands, ValueBooleanLogic::lessThan);
      case AT_MOST -> binary(cost, operands, ValueBooleanLogic::lessThanOrEqual);
      case IN ->
          binding ->
              in(operands[0].evaluate(binding), operands[1].evaluate(binding), binding.meter);
      case STARTS_WITH -> onText(cost, operands, (text, part, meter) -> text.startsWith(part));
      case ENDS_WITH -> onText(cost, operands, (text, part, meter) -> text.endsWith(part));
      case CONTAINS -> onText(cost, operands, TextSearch::contains);
      case IS_NULL -> binding -> Values.booleanValue(operands[0].evaluate(binding) == NO_VALUE);
      case ADD -> binary(cost, operands, CypherMath::add);
      case SUBTRACT -> binary(cost, operands, CypherMath::subtract);
      case MULTIPLY -> binary(cost, operands, CypherMath::multiply);
      case DIVIDE -> binary(cost, operands, CypherMath::divide);
      case MODULO -> binary(cost, operands, CypherMath::modulo);
      case POWER -> binary(cost, operands, CypherMath::pow);
      case NEGATE -> binary(cost, operands, (value, unused) -> CypherMath.subtract(ZERO, value));
      case LIST -> binding -> cost.built(binding, list(operands, binding));
      case MAP -> binding -> cost.built(binding, map(operands, binding));
      case INDEX -> binary(cost, operands, Functions::index);
      case SLICE ->
          strict(
              cost,
              operands,
              (list, from, to, binding) -> CypherFunctions.fullSlice(list, from, to));
      case CASE -> binding -> chosen(operands, binding);
      default -> throw new IllegalArgumentException(operator + " is no operator on plain values");
    };
  }

  /** IN by hashing, or null unless the list is long and of plain integers and strings. */
  public static @Nullable Evaluator inSet(Evaluator item, AnyValue list) {
    if (!(list instanceof SequenceValue members) || members.intSize() < LONG_LIST) {
      return null;
    }
    Set<AnyValue> set = new HashSet<>();
    for (AnyValue member : members) {
      if (!(member instanceof IntegralValue || member instanceof TextValue)) {
        return null;
      }
      set.add(member);
    }
    return binding -> {
      AnyValue value = item.evaluate(binding);
      return value instanceof IntegralValue || value instanceof TextValue
          ? Values.booleanValue(set.contains(value))
          : in(value, list, binding.meter);
    };
  }

  /** IN for a list that {@code range} has made, by arithmetic. */
  public static Evaluator inRange(Evaluator item, Evaluator range) {
    return binding -> {
      AnyValue value = item.evaluate(binding);
      AnyValue list = range.evaluate(binding);
      if (!(list instanceof SequenceValue members)
          || members.actualSize() < LONG_LIST
          || value == NO_VALUE) {
        return in(value, list, binding.meter);
      }
      if (!(value instanceof NumberValue number)
          || !value.equals(Values.longValue(number.longValue()))) {
        return FALSE;
      }
      BigInteger first = BigInteger.valueOf(((NumberValue) members.value(0)).longValue());
      BigInteger step =
          BigInteger.valueOf(((NumberValue) members.value(1)).longValue()).subtract(first);
      BigInteger[] place =
          BigInteger.valueOf(number.longValue()).subtract(first).divideAndRemainder(step);
      return Values.booleanValue(
          place[1].signum() == 0
              && place[0].signum() >= 0
              && place[0].compareTo(BigInteger.valueOf(members.actualSize())) < 0);
    };
  }

  public static boolean isTrue(AnyValue value) {
    return value == TRUE || truth(value) == TRUE;
  }

  static AnyValue truth(AnyValue value) {
    if (value == TRUE || value == FALSE || value == NO_VALUE) {
      return value;
    }
    if (value instanceof SequenceValue list) {
      return Values.booleanValue(!list.isEmpty());
    }
    throw new ValueError("Expected true, false or null, but got " + Fields.describe(value));
  }

  private static AnyValue not(AnyValue truth) {
    return truth == NO_VALUE ? NO_VALUE : Values.booleanValue(truth == FALSE);
  }

  /** As in Cypher, an operand that decides the result also excuses another's error. */
  private static AnyValue decide(Evaluator[] operands, AnyValue decisive, Binding binding) {
    AnyValue result = not(decisive);
    RuntimeException error = null;
    for (Evaluator operand : operands) {
      try {
        AnyValue truth = truth(operand.evaluate(binding));
        if (truth == decisive) {
          return decisive;
        }
        result = truth == NO_VALUE ? NO_VALUE : result;
      } catch (ValueError failure) {
        error = failure;
      }
    }
    if (error != null) {
      throw error;
    }
    return result;
  }

  private static AnyValue exclusiveOr(Evaluator[] operands, Binding binding) {
    boolean odd = false;
    for (Evaluator operand : operands) {
      AnyValue truth = truth(operand.evaluate(binding));
      if (truth == NO_VALUE) {
        return NO_VALUE;
      }
      odd ^= truth == TRUE;
    }
    return Values.booleanValue(odd);
  }

  /** With one operand, the function's second is a stand-in. */
  static Evaluator binary(Cost cost, Evaluator[] operands, BinaryOperator<AnyValue> function) {
    return strict(cost, operands, (first, second, third, binding) -> function.apply(first, second));
  }

  /**
   * Null if an operand is. Every call into Neo4j's value code goes through here, and is charged.
   */
  static Evaluator strict(Cost cost, Evaluator[] operands, Function3 function) {
    return binding -> {
      AnyValue first = operands[0].evaluate(binding);
      AnyValue second = operands.length > 1 ? operands[1].evaluate(binding) : ZERO;
      AnyValue third = operands.length > 2 ? operands[2].evaluate(binding) : ZERO;
      if (first == NO_VALUE || second == NO_VALUE || third == NO_VALUE) {
        return NO_VALUE;
      }
      cost.charge(binding, first, second, third);
      AnyValue result;
      try {
        result = function.apply(first, second, third, binding);
      } catch (RuntimeException failure) {
        // A call that must stop, or that is refused memory, has met no fault of the value.
        binding.meter.check();
        throw failure instanceof DgeException
            ? failure
            : new ValueError(String.valueOf(failure.getMessage()));
      }
      return cost.built(binding, result);
    };
  }

  private interface TextTest {
    boolean test(TextValue text, TextValue part, Meter meter);
  }

  private static Evaluator onText(Cost cost, Evaluator[] operands, TextTest test) {
    return strict(
        cost,
        operands,
        (a, b, unused, binding) ->
            a instanceof TextValue left && b instanceof TextValue right
                ? Values.booleanValue(test.test(left, right, binding.meter))
                : NO_VALUE);
  }

  private static AnyValue in(AnyValue item, AnyValue list, Meter meter) {
    if (list == NO_VALUE) {
      return NO_VALUE;
    }
    AnyValue answer = FALSE;
    for (AnyValue member : list instanceof SequenceValue members ? members : List.of(list)) {
      Cost.chargeComparison(item, member, meter);
      AnyValue same =
          item == NO_VALUE || member == NO_VALUE
              ? NO_VALUE
              : ValueBooleanLogic.equals(item, member);
      if (same == TRUE || item == NO_VALUE) {
        return same;
      }
      answer = same == NO_VALUE ? same : answer;
    }
    return answer;
  }

  private static AnyValue chosen(Evaluator[] operands, Binding binding) {
    int test = 0;
    while (test < operands.length - 1 && !isTrue(operands[test].evaluate(binding))) {
      test += 2;
    }
    return operands[Math.min(test + 1, operands.length - 1)].evaluate(binding);
  }

  private static AnyValue map(Evaluator[] operands, Binding binding) {
    MapValueBuilder map = new MapValueBuilder();
    for (int key = 0; key < operands.length; key += 2) {
      map.add(
          ((TextValue) operands[key].evaluate(binding)).stringValue(),
          operands[key + 1].evaluate(binding));
    }
    return map.build();
  }

  private static AnyValue list(Evaluator[] operands, Binding binding) {
    AnyValue[] items = new AnyValue[operands.length];
    for (int i = 0; i < items.length; i++) {
      items[i] = operands[i].evaluate(binding);
    }
    return VirtualValues.list(items);
  }
}
