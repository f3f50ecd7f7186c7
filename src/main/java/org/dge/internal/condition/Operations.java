package org.dge.internal.condition;

import static org.neo4j.values.storable.Values.FALSE;
import static org.neo4j.values.storable.Values.NO_VALUE;
import static org.neo4j.values.storable.Values.TRUE;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.query.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherMath;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.utils.ValueBooleanLogic;
import org.neo4j.values.virtual.MapValueBuilder;
import org.neo4j.values.virtual.VirtualValues;

/** Cypher's operators. Comparisons and arithmetic are Neo4j's own code, so they cannot differ. */
@SuppressWarnings("ReferenceEquality") // Null, true and false are singletons.
final class Operations {
  private static final AnyValue ZERO = Values.longValue(0);
  private static final int LONG_LIST = 8;

  private Operations() {}

  static Evaluator of(Operator operator, Evaluator[] operands) {
    return switch (operator) {
      case OR -> binding -> decide(operands, TRUE, binding);
      case AND -> binding -> decide(operands, FALSE, binding);
      case XOR -> binding -> exclusiveOr(operands, binding);
      case NOT -> binding -> not(truth(operands[0].evaluate(binding)));
      case EQUAL -> binary(operands, ValueBooleanLogic::equals);
      case UNEQUAL -> binary(operands, ValueBooleanLogic::notEquals);
      case LESS -> binary(operands, ValueBooleanLogic::lessThan);
      case AT_MOST -> binary(operands, ValueBooleanLogic::lessThanOrEqual);
      case IN -> binding -> in(operands[0].evaluate(binding), operands[1].evaluate(binding));
      case STARTS_WITH -> onText(operands, TextValue::startsWith);
      case ENDS_WITH -> onText(operands, TextValue::endsWith);
      case CONTAINS -> onText(operands, TextValue::contains);
      case IS_NULL -> binding -> Values.booleanValue(operands[0].evaluate(binding) == NO_VALUE);
      case ADD -> binary(operands, CypherMath::add);
      case SUBTRACT -> binary(operands, CypherMath::subtract);
      case MULTIPLY -> binary(operands, CypherMath::multiply);
      case DIVIDE -> binary(operands, CypherMath::divide);
      case MODULO -> binary(operands, CypherMath::modulo);
      case POWER -> binary(operands, CypherMath::pow);
      case NEGATE -> binary(new Evaluator[] {binding -> ZERO, operands[0]}, CypherMath::subtract);
      case LIST -> binding -> list(operands, binding);
      case MAP -> binding -> map(operands, binding);
      case INDEX -> binary(operands, Functions::index);
      case SLICE -> Functions.slice(operands);
      case CASE -> binding -> chosen(operands, binding);
      default -> throw new IllegalArgumentException(operator + " is no operator on plain values");
    };
  }

  /** IN by hashing, or null unless the list is long and of plain integers and strings. */
  static @Nullable Evaluator inSet(Evaluator item, AnyValue list) {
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
          : in(value, list);
    };
  }

  static boolean isTrue(AnyValue value) {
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

  static Evaluator unary(Evaluator operand, UnaryOperator<AnyValue> function) {
    return binary(
        new Evaluator[] {operand, binding -> TRUE}, (value, unused) -> function.apply(value));
  }

  static Evaluator binary(Evaluator[] operands, BiFunction<AnyValue, AnyValue, AnyValue> function) {
    Evaluator left = operands[0];
    Evaluator right = operands[1];
    return binding -> {
      AnyValue a = left.evaluate(binding);
      AnyValue b = right.evaluate(binding);
      try {
        return a == NO_VALUE || b == NO_VALUE ? NO_VALUE : function.apply(a, b);
      } catch (RuntimeException failure) {
        throw new ValueError(String.valueOf(failure.getMessage()));
      }
    };
  }

  private static Evaluator onText(Evaluator[] operands, BiPredicate<TextValue, TextValue> test) {
    return binary(
        operands,
        (a, b) ->
            a instanceof TextValue left && b instanceof TextValue right
                ? Values.booleanValue(test.test(left, right))
                : NO_VALUE);
  }

  private static AnyValue in(AnyValue item, AnyValue list) {
    return list == NO_VALUE ? NO_VALUE : ValueBooleanLogic.in(item, list);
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
