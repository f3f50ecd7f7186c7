package org.dge.internal.expression.bounds;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dge.internal.expression.bounds.ValueSet.Kind;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.ValueGroup;
import org.neo4j.values.storable.Values;

/**
 * Evaluates an expression on sets of values (Cousot and Cousot, "Abstract Interpretation", 1977).
 * What it does not know can be anything.
 *
 * @param properties the values that a node, or else a relationship, can have under a key
 * @param isWithinList whether an expression {@code list[index]} is sure to find a member
 * @param known the values of some expressions, such as a fold's state
 */
record SetEvaluator(
    BiFunction<Boolean, String, ValueSet> properties,
    Predicate<Expr> isWithinList,
    Map<Expr, ValueSet> known) {
  private static final int ROUNDS_BEFORE_WIDENING = 2;
  private static final int MOST_ROUNDS = 8;
  private static final ValueSet ZERO = ValueSet.ofConstant(Values.longValue(0));

  SetEvaluator with(Expr expr, ValueSet values) {
    Map<Expr, ValueSet> more = new HashMap<>(known);
    more.put(expr, values);
    return new SetEvaluator(properties, isWithinList, more);
  }

  /** The states that any number of steps can lead to from those given, which are among them. */
  ValueSet reachable(ValueSet first, Expr total, Expr step) {
    ValueSet states = first;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      ValueSet more = states.or(with(total, states).evaluate(step));
      if (more.equals(states)) {
        return states;
      }
      states = round < ROUNDS_BEFORE_WIDENING ? more : more.widened(states);
    }
    return ValueSet.ANYTHING;
  }

  ValueSet evaluate(Expr expr) {
    ValueSet given = known.get(expr);
    if (given != null) {
      return given;
    } else if (expr instanceof Expr.Constant constant) {
      return ValueSet.ofConstant(constant.value());
    } else if (expr instanceof Expr.Variable variable) {
      return entity(variable.element().isNode());
    } else if (expr instanceof Expr.Property property) {
      return properties.apply(property.element().isNode(), property.key());
    }
    return expr instanceof Expr.Operation operation ? operation(operation) : ValueSet.ANYTHING;
  }

  /** For the places where the test is true, or else for those where it is false or null. */
  SetEvaluator given(Expr test, boolean holds) {
    if (test.as(holds ? Operator.AND : Operator.OR) != null) {
      SetEvaluator narrowed = this;
      for (Expr part : test.parts()) {
        narrowed = narrowed.given(part, holds);
      }
      return narrowed;
    }
    boolean isStrict = test.as(Operator.LESS) != null;
    if ((!isStrict && test.as(Operator.AT_MOST) == null) || !readsKnown(test)) {
      return this;
    }
    Expr low = test.parts().get(holds ? 0 : 1);
    Expr high = test.parts().get(holds ? 1 : 0);
    ValueSet lows = evaluate(low);
    ValueSet highs = evaluate(high);
    return with(low, narrowed(lows, highs, true, isStrict == holds, holds))
        .with(high, narrowed(highs, lows, false, isStrict == holds, holds));
  }

  /** The truth of a comparison or of IS NULL, for which it looks up what its operands read. */
  ValueSet compare(Expr.Operation test) {
    ValueSet left = evaluate(test.operand(0));
    if (test.operator() == Operator.IS_NULL) {
      return ValueSet.truth(left.can(Kind.NULL), !left.equals(ValueSet.NULL), false);
    }
    ValueSet right = evaluate(test.operand(1));
    if (left.equals(ValueSet.NULL) || right.equals(ValueSet.NULL)) {
      return ValueSet.NULL;
    } else if (!left.isOrdered() || !right.isOrdered()) {
      return ValueSet.ANY_TRUTH;
    }
    ValueSet truth = nullIfEither(left, right);
    for (Interval one : left.intervals().values()) {
      for (Interval other : right.intervals().values()) {
        truth = truth.or(compare(test.operator(), one, other));
      }
    }
    return truth;
  }

  private static ValueSet compare(Operator operator, Interval left, Interval right) {
    boolean isEquality = operator == Operator.EQUAL || operator == Operator.UNEQUAL;
    if (left.least().valueGroup() != right.least().valueGroup()) {
      return ValueSet.truth(operator == Operator.UNEQUAL, operator == Operator.EQUAL, true);
    } else if (!isEquality) {
      boolean isStrict = operator == Operator.LESS;
      return ValueSet.truth(
          left.canBeBelow(right, isStrict), right.canBeBelow(left, !isStrict), false);
    }
    boolean canMeet = left.canBeBelow(right, false) && right.canBeBelow(left, false);
    boolean canDiffer = left.canBeBelow(right, true) || right.canBeBelow(left, true);
    return operator == Operator.EQUAL
        ? ValueSet.truth(canMeet, canDiffer, false)
        : ValueSet.truth(canDiffer, canMeet, false);
  }

  /**
   * Those of its own values that are below the other's, or else above. Unless the comparison {@code
   * holds}, also those for which it is null.
   */
  private static ValueSet narrowed(
      ValueSet own, ValueSet other, boolean isBelow, boolean strictly, boolean holds) {
    if (!own.isOrdered()
        || !other.isOrdered()
        || (!holds && (other.can(Kind.NULL) || other.intervals().size() != 1))) {
      return own;
    }
    ValueSet kept = !holds && own.can(Kind.NULL) ? ValueSet.NULL : ValueSet.NOTHING;
    for (Map.Entry<ValueGroup, Interval> ofType : own.intervals().entrySet()) {
      Interval values = ofType.getValue();
      Interval limit = other.intervals().get(ofType.getKey());
      if (limit == null) {
        kept = holds ? kept : kept.or(ValueSet.of(values));
      } else if (isBelow
          ? values.canBeBelow(limit, strictly)
          : limit.canBeBelow(values, strictly)) {
        kept =
            kept.or(
                ValueSet.of(
                    isBelow ? values.below(limit, strictly) : values.above(limit, strictly)));
      }
    }
    return kept;
  }

  private ValueSet operation(Expr.Operation operation) {
    List<Expr> operands = operation.operands();
    return switch (operation.operator()) {
      case AND, OR -> connective(operands, operation.operator() == Operator.OR);
      case NOT -> {
        ValueSet test = evaluate(operands.get(0));
        yield ValueSet.truth(test.canBe(false), test.canBe(true), test.can(Kind.NULL));
      }
      // A test of the member alone mostly goes both ways, so no column is loaded to learn that.
      case EQUAL, UNEQUAL, LESS, AT_MOST, IS_NULL ->
          readsKnown(operation) ? compare(operation) : ValueSet.ANY_TRUTH;
      case ADD, SUBTRACT, MULTIPLY, DIVIDE ->
          arithmetic(operation.operator(), evaluate(operands.get(0)), evaluate(operands.get(1)));
      case NEGATE -> arithmetic(Operator.SUBTRACT, ZERO, evaluate(operands.get(0)));
      case CASE -> cases(operands);
      case LIST, MAP -> container(operation);
      case FIELD -> part(evaluate(operands.get(0)), operation.name());
      case INDEX -> item(operation);
      case FUNCTION -> function(operation);
      default ->
          Simplifier.isTest(operation) || operation.operator().isQuantifier()
              ? ValueSet.ANY_TRUTH
              : ValueSet.ANYTHING;
    };
  }

  private ValueSet connective(List<Expr> operands, boolean decisive) {
    boolean canDecide = false;
    boolean canBeNeutral = true;
    boolean canBeOpen = true;
    boolean hasNull = false;
    for (Expr operand : operands) {
      ValueSet test = evaluate(operand);
      canDecide |= test.canBe(decisive);
      canBeNeutral &= test.canBe(!decisive);
      canBeOpen &= test.canBe(!decisive) || test.can(Kind.NULL);
      hasNull |= test.can(Kind.NULL);
    }
    return ValueSet.truth(
        decisive ? canDecide : canBeNeutral,
        decisive ? canBeNeutral : canDecide,
        canBeOpen && hasNull);
  }

  private ValueSet cases(List<Expr> operands) {
    Expr test = operands.get(0);
    ValueSet truth = evaluate(test);
    if (operands.size() == 1) {
      return truth;
    }
    ValueSet then =
        truth.canBe(true) ? given(test, true).evaluate(operands.get(1)) : ValueSet.NOTHING;
    return truth.canBe(false) || truth.can(Kind.NULL)
        ? then.or(given(test, false).cases(operands.subList(2, operands.size())))
        : then;
  }

  private static ValueSet arithmetic(Operator operator, ValueSet left, ValueSet right) {
    if (left.equals(ValueSet.NULL) || right.equals(ValueSet.NULL)) {
      return ValueSet.NULL;
    }
    Interval one = numbers(left);
    Interval other = numbers(right);
    return one == null || other == null
        ? ValueSet.ANYTHING
        : ValueSet.of(one.combine(operator, other)).or(nullIfEither(left, right));
  }

  private ValueSet container(Expr.Operation container) {
    boolean isMap = container.operator() == Operator.MAP;
    Map<Object, ValueSet> parts = new HashMap<>();
    for (int place = 0; place < container.operands().size(); place += isMap ? 2 : 1) {
      parts.put(
          isMap ? container.keyAt(place) : Long.valueOf(place),
          evaluate(container.operand(isMap ? place + 1 : place)));
    }
    return ValueSet.container(parts);
  }

  private ValueSet part(ValueSet owner, Object key) {
    if (owner.can(Kind.ANYTHING) || !owner.intervals().isEmpty()) {
      return ValueSet.ANYTHING;
    }
    ValueSet part = owner.part(key).or(nullIfEither(owner, owner));
    for (Kind entity : List.of(Kind.NODE, Kind.RELATIONSHIP)) {
      if (owner.can(entity) && key instanceof String name) {
        part = part.or(properties.apply(entity == Kind.NODE, name));
      }
    }
    return part;
  }

  private ValueSet item(Expr.Operation pick) {
    Expr list = pick.operand(0);
    Long index = pick.operand(1).asInteger();
    if (!isWithinList.test(pick)) {
      return index == null || index < 0 ? ValueSet.ANYTHING : part(evaluate(list), index);
    } else if (list instanceof Expr.Group group) {
      return entity(group.element().isNode());
    } else if (list.as(Operator.LIST) != null) {
      return list.parts().stream().map(this::evaluate).reduce(ValueSet.NOTHING, ValueSet::or);
    }
    Builtin function = Builtin.calledBy(list);
    return function == Builtin.NODES || function == Builtin.RELATIONSHIPS
        ? entity(function == Builtin.NODES)
        : ValueSet.ANYTHING;
  }

  private ValueSet function(Expr.Operation call) {
    Builtin function = Builtin.calledBy(call);
    if (function == Builtin.COALESCE) {
      ValueSet values = ValueSet.NULL;
      for (Expr operand : call.operands()) {
        values = values.can(Kind.NULL) ? values.withoutNull().or(evaluate(operand)) : values;
      }
      return values;
    }
    return function == Builtin.HEAD
        ? part(evaluate(call.operand(0)), 0L)
        : function == Builtin.ABS
            ? ofNumber(call.operand(0), Interval::absolute)
            : function == Builtin.TO_FLOAT
                ? ofNumber(call.operand(0), Interval::asFloats)
                : ValueSet.ANYTHING;
  }

  private ValueSet ofNumber(Expr argument, Function<Interval, @Nullable Interval> function) {
    ValueSet values = evaluate(argument);
    Interval numbers = numbers(values);
    return numbers == null
        ? ValueSet.ANYTHING
        : ValueSet.of(function.apply(numbers)).or(nullIfEither(values, values));
  }

  private boolean readsKnown(Expr expr) {
    return expr.has(known::containsKey);
  }

  /** Null unless it has some numbers, and nothing else but null. */
  private static @Nullable Interval numbers(ValueSet values) {
    return values.isOrdered() && values.intervals().size() == 1
        ? values.intervals().get(ValueGroup.NUMBER)
        : null;
  }

  private static ValueSet nullIfEither(ValueSet one, ValueSet other) {
    return one.can(Kind.NULL) || other.can(Kind.NULL) ? ValueSet.NULL : ValueSet.NOTHING;
  }

  private static ValueSet entity(boolean isNode) {
    return ValueSet.of(isNode ? Kind.NODE : Kind.RELATIONSHIP);
  }
}
