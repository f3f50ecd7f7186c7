package org.dge.internal.pattern;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/** Works out the parts of an expression that a substitution has settled. No value changes. */
public final class Simplifier {
  private static final Set<Operator> TESTS = EnumSet.range(Operator.OR, Operator.IS_NULL);
  private static final Set<Operator> COMPARISONS = EnumSet.range(Operator.EQUAL, Operator.AT_MOST);

  private Simplifier() {}

  /** A rule for {@link Expr#rewrite}. */
  public static Expr simplify(Expr expr) {
    if (!(expr instanceof Expr.Operation operation)) {
      return expr;
    }
    Expr simpler =
        switch (operation.operator()) {
          case AND -> connective(operation, Expr.Constant.FALSE, Expr.Constant.TRUE);
          case OR -> connective(operation, Expr.Constant.TRUE, Expr.Constant.FALSE);
          case NOT -> not(operation.operand(0));
          case EQUAL -> equalTruth(operation);
          case IS_NULL -> isNull(operation.operand(0));
          case FIELD -> field(operation.operand(0), operation.name());
          case INDEX -> item(operation.operand(0), operation.operand(1).asInteger());
          case CASE -> chosen(operation.operands());
          case FUNCTION -> settled(heldBy(expr));
          default -> null;
        };
    return simpler == null ? expr : simpler;
  }

  /** True where the test is, and otherwise false. */
  static Expr holds(Expr test) {
    return Builtin.COALESCE.of(List.of(test, Expr.Constant.FALSE));
  }

  /** The test within {@link #holds}, or null. */
  public static @Nullable Expr heldBy(Expr expr) {
    return Builtin.calledBy(expr) == Builtin.COALESCE
            && expr.parts().size() == 2
            && expr.parts().get(1).equals(Expr.Constant.FALSE)
        ? expr.parts().get(0)
        : null;
  }

  /** Whether it can only be true, false or null. */
  public static boolean isTest(Expr expr) {
    return expr instanceof Expr.Operation operation && TESTS.contains(operation.operator());
  }

  public static boolean isComparison(Expr expr) {
    return expr instanceof Expr.Operation operation && COMPARISONS.contains(operation.operator());
  }

  private static @Nullable Expr settled(@Nullable Expr test) {
    return Expr.Constant.TRUE.equals(test) || Expr.Constant.FALSE.equals(test) ? test : null;
  }

  private static @Nullable Expr connective(Expr.Operation all, Expr decisive, Expr neutral) {
    if (all.operands().contains(decisive)) {
      return decisive;
    }
    List<Expr> left = all.operands().stream().filter(one -> !one.equals(neutral)).toList();
    if (left.size() > 1) {
      return Expr.of(all.operator(), left);
    }
    return left.isEmpty() ? neutral : isTest(left.get(0)) ? left.get(0) : null;
  }

  /** A test that is compared with true or false is itself, or its negation. */
  private static @Nullable Expr equalTruth(Expr.Operation equal) {
    for (int side = 0; side < 2; side++) {
      Expr test = equal.operand(side);
      Expr truth = settled(equal.operand(1 - side));
      if (isTest(test) && truth != null) {
        return truth.equals(Expr.Constant.TRUE) ? test : simplify(Expr.of(Operator.NOT, test));
      }
    }
    return null;
  }

  private static @Nullable Expr not(Expr test) {
    if (test.as(Operator.NOT) != null && isTest(test.parts().get(0))) {
      return test.parts().get(0);
    }
    return test.equals(Expr.Constant.TRUE)
        ? Expr.Constant.FALSE
        : test.equals(Expr.Constant.FALSE) ? Expr.Constant.TRUE : null;
  }

  private static @Nullable Expr isNull(Expr value) {
    if (value.equals(Expr.Constant.NULL)) {
      return Expr.Constant.TRUE;
    }
    return value instanceof Expr.Variable
            || value.as(Operator.MAP) != null
            || (value instanceof Expr.Constant known && !known.value().equals(Values.NO_VALUE))
        ? Expr.Constant.FALSE
        : null;
  }

  private static @Nullable Expr field(Expr owner, String key) {
    Expr.Operation map = owner.as(Operator.MAP);
    if (map == null) {
      return owner.equals(Expr.Constant.NULL) ? owner : null;
    }
    for (int place = 0; place < map.operands().size(); place += 2) {
      if (map.keyAt(place).equals(key)) {
        return map.operand(place + 1);
      }
    }
    return Expr.Constant.NULL;
  }

  private static @Nullable Expr item(Expr list, @Nullable Long index) {
    return list.as(Operator.LIST) != null
            && index != null
            && index >= 0
            && index < list.parts().size()
        ? list.parts().get(index.intValue())
        : null;
  }

  private static @Nullable Expr chosen(List<Expr> operands) {
    int test = 0;
    while (test < operands.size() - 1
        && (operands.get(test).equals(Expr.Constant.FALSE)
            || operands.get(test).equals(Expr.Constant.NULL))) {
      test += 2;
    }
    return test == operands.size() - 1
        ? operands.get(test)
        : operands.get(test).equals(Expr.Constant.TRUE) ? operands.get(test + 1) : null;
  }
}
