package org.dge.internal.expression.compile;

import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;

/** Writes a condition for people to read, in the pattern's own names. */
public final class PlainWriter extends ExprWriter {
  private final Pattern pattern;

  public PlainWriter(Pattern pattern) {
    this.pattern = pattern;
  }

  public String describe(Expr scoped) {
    Expr condition = scoped.unscoped();
    String text = write(condition);
    boolean bracketed =
        condition instanceof Expr.Operation operation
            ? operation.operator().prefix.startsWith("(")
            : text.startsWith("(");
    return bracketed ? text.substring(1, text.length() - 1).strip() : text;
  }

  @Override
  String constant(Expr.Constant constant) {
    return Fields.describe(constant.value());
  }

  @Override
  String input(Expr input) {
    if (input instanceof Expr.Variable variable) {
      return pattern.key(variable.element())
          + switch (variable.element().role()) {
            case FIXED -> "";
            case EACH, EARLIER -> "[i]";
            case LATER -> "[i + 1]";
            case FIRST -> "[0]";
            case LAST -> "[-1]";
          };
    }
    return pattern.outputs().stream()
        .filter(output -> output.value().equals(input))
        .map(Pattern.Output::key)
        .findFirst()
        .orElse("path");
  }

  @Override
  String name(String name) {
    return name;
  }

  @Override
  String allReduce(Object[] parts) {
    return "allReduce(%s = %s, %s IN %s | %s, %s)".formatted(parts);
  }

  @Override
  LabelExpr visible(LabelExpr types) {
    return types;
  }
}
