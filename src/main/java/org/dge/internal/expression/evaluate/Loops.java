package org.dge.internal.expression.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Cypher's expressions that run over a list. */
@SuppressWarnings("ReferenceEquality")
public // Null, true and false are singletons.
final class Loops {
  private static final int STEPS_PER_ITEM = 16;

  /** Sets a loop's variable to each item in turn. */
  public interface Items {
    /** Stops when the body returns false. Returns false if the list is null. */
    boolean forEach(Binding binding, BooleanSupplier body);
  }

  private Loops() {}

  /** {@code steps} is the work of the body, apart from the size of its values. */
  public static Items values(Evaluator list, int level, int steps) {
    return (binding, body) -> {
      AnyValue value = list.evaluate(binding);
      if (value == Values.NO_VALUE) {
        return false;
      }
      for (AnyValue item : value instanceof SequenceValue items ? items : List.of(value)) {
        binding.meter.tick(STEPS_PER_ITEM + steps);
        Locals.of(binding).values[level] = item;
        if (!body.getAsBoolean()) {
          break;
        }
      }
      return true;
    };
  }

  public static Items entities(Entities.Many list, int level, int steps) {
    return (binding, body) -> {
      int[] numbers = list.numbers().apply(binding);
      boolean more = true;
      for (int i = 0; numbers != null && i < numbers.length && more; i++) {
        binding.meter.tick(STEPS_PER_ITEM + steps);
        Locals.of(binding).numbers[level] = numbers[i];
        more = body.getAsBoolean();
      }
      return numbers != null;
    };
  }

  public static Evaluator quantifier(Operator operator, Items items, Evaluator test) {
    AnyValue counted = Values.booleanValue(operator != Operator.ALL);
    int decisive = operator == Operator.SINGLE ? 2 : 1;
    return binding -> {
      int[] hitsAndNulls = new int[2];
      boolean known =
          items.forEach(
              binding,
              () -> {
                AnyValue truth = Operations.truth(test.evaluate(binding));
                hitsAndNulls[0] += truth == counted ? 1 : 0;
                hitsAndNulls[1] |= truth == Values.NO_VALUE ? 1 : 0;
                return hitsAndNulls[0] < decisive;
              });
      if (hitsAndNulls[0] == decisive) {
        return Values.booleanValue(operator == Operator.ANY);
      }
      boolean otherwise =
          operator == Operator.SINGLE ? hitsAndNulls[0] == 1 : operator != Operator.ANY;
      return known && hitsAndNulls[1] == 0 ? Values.booleanValue(otherwise) : Values.NO_VALUE;
    };
  }

  public static Evaluator comprehension(Items items, Evaluator test, Evaluator value) {
    Cost cost = new Cost(Operator.COMPREHENSION, null);
    return binding -> {
      List<AnyValue> kept = new ArrayList<>();
      long[] bytes = {0};
      boolean known =
          items.forEach(
              binding,
              () -> {
                if (Operations.isTrue(test.evaluate(binding))) {
                  AnyValue item = value.evaluate(binding);
                  kept.add(item);
                  bytes[0] += Long.BYTES + item.estimatedHeapUsage();
                  cost.hold(binding, bytes[0]);
                }
                return true;
              });
      return known ? VirtualValues.fromList(kept) : Values.NO_VALUE;
    };
  }

  /** {@code reduce}, or with a test, {@code allReduce}. */
  public static Evaluator reduction(
      int level, Evaluator first, Items items, Evaluator next, @Nullable Evaluator test) {
    return binding -> {
      AnyValue[] totalAndTruth = {first.evaluate(binding), Values.TRUE};
      AnyValue[] locals = Locals.of(binding).values;
      boolean known =
          items.forEach(
              binding,
              () -> {
                locals[level] = totalAndTruth[0];
                totalAndTruth[0] = next.evaluate(binding);
                locals[level] = totalAndTruth[0];
                AnyValue truth =
                    test == null ? Values.TRUE : Operations.truth(test.evaluate(binding));
                totalAndTruth[1] = truth == Values.TRUE ? totalAndTruth[1] : truth;
                return truth != Values.FALSE;
              });
      return known ? totalAndTruth[test == null ? 0 : 1] : Values.NO_VALUE;
    };
  }
}
