package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Fn;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** Cypher's logic of three values, and the choices that rest on it. */
final class Logic {
  private Logic() {}

  static Code of(Fn function, Code[] operands, Compiler compiler) {
    Code.Facts facts = Code.Facts.of(operands);
    if (function == Fn.IS_NULL) {
      return compiler.typed(
          Type.BOOLEAN, facts.nullable(false), () -> operands[0].isNull() ? 1 : 0);
    } else if (function == Fn.CASE || function == Fn.COALESCE) {
      return choice(function == Fn.CASE, operands, compiler);
    }
    Code[] truths =
        Arrays.stream(operands)
            .map(code -> code.as(Type.BOOLEAN, compiler.data))
            .toArray(Code[]::new);
    LongSupplier[] tests = Arrays.stream(truths).map(Code::bits).toArray(LongSupplier[]::new);
    LongSupplier first = tests[0];
    return compiler.typed(
        Type.BOOLEAN,
        Code.Facts.of(truths).nullable(facts.nullable() && function != Fn.NOT_TRUE),
        switch (function) {
          case NOT -> () -> not(first.getAsLong());
          case NOT_TRUE -> () -> first.getAsLong() == 1 ? 0 : 1;
          case XOR -> () -> exclusive(first.getAsLong(), tests[1].getAsLong());
          default -> () -> decide(tests, function == Fn.OR ? 1 : 0);
        });
  }

  private static long not(long truth) {
    return truth == NULL ? NULL : truth ^ 1;
  }

  private static long exclusive(long one, long other) {
    return one == NULL || other == NULL ? NULL : one ^ other;
  }

  /** As in Cypher, an operand that decides the result also excuses another's error. */
  private static long decide(LongSupplier[] tests, long decisive) {
    long result = decisive ^ 1;
    Doubt failure = null;
    for (LongSupplier test : tests) {
      try {
        long truth = test.getAsLong();
        if (truth == decisive) {
          return decisive;
        }
        result = truth == NULL ? NULL : result;
      } catch (Doubt doubt) {
        if (doubt.endsRun()) {
          throw doubt;
        }
        failure = doubt;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return result;
  }

  private static Code choice(boolean isCase, Code[] operands, Compiler compiler) {
    List<Code> values = new ArrayList<>();
    List<Code> tests = new ArrayList<>();
    for (int place = 0; place < operands.length; place++) {
      boolean isTest = isCase && place % 2 == 0 && place < operands.length - 1;
      (isTest ? tests : values)
          .add(isTest ? operands[place].as(Type.BOOLEAN, compiler.data) : operands[place]);
    }
    Code[] options = values.toArray(Code[]::new);
    LongSupplier[] guards = tests.stream().map(Code::bits).toArray(LongSupplier[]::new);
    Code.Facts facts =
        Code.Facts.of(options)
            .failing(tests.stream().anyMatch(test -> test.facts().mayFail()))
            .within(
                values.stream()
                    .filter(value -> !value.isConstantNull())
                    .mapToDouble(value -> value.facts().magnitude())
                    .max()
                    .orElse(0));
    Type type = Code.common(values);
    if (!isCase) {
      facts = facts.nullable(values.stream().allMatch(value -> value.facts().nullable()));
      return type.hasBits()
          ? compiler.typed(type, facts, () -> firstBits(options))
          : Code.any(facts, () -> firstValue(options));
    }
    return type.hasBits()
        ? compiler.typed(type, facts, () -> options[firstTrue(guards)].bits().getAsLong())
        : Code.any(facts, () -> options[firstTrue(guards)].value());
  }

  private static int firstTrue(LongSupplier[] tests) {
    int place = 0;
    while (place < tests.length && tests[place].getAsLong() != 1) {
      place++;
    }
    return place;
  }

  private static long firstBits(Code[] options) {
    long bits = NULL;
    for (int place = 0; place < options.length && bits == NULL; place++) {
      bits = options[place].bits().getAsLong();
    }
    return bits;
  }

  private static AnyValue firstValue(Code[] options) {
    AnyValue value = Values.NO_VALUE;
    for (int place = 0; place < options.length && Values.NO_VALUE.equals(value); place++) {
      value = options[place].value();
    }
    return value;
  }
}
