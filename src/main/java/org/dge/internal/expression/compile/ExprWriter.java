package org.dge.internal.expression.compile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;

/** Writes expressions as Cypher. A subclass says how values and the match's own parts are named. */
public abstract class ExprWriter {
  abstract String constant(Expr.Constant constant);

  /** A variable, a group's list or a path. */
  abstract String input(Expr input);

  abstract LabelExpr visible(LabelExpr types);

  public final String all(List<Expr> conditions) {
    return conditions.isEmpty() ? "true" : join(conditions, " AND ");
  }

  final String write(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant(constant);
    } else if (expr instanceof Expr.Property property) {
      return variable(property.element()) + "." + name(property.key());
    } else if (expr instanceof Expr.HasLabels test) {
      return "(" + variable(test.node()) + ":" + test.labels().toCypher() + ")";
    } else if (expr instanceof Expr.Connected connected) {
      return connection(connected);
    } else if (expr instanceof Expr.Scoped scoped) {
      return write(scoped.test());
    } else if (expr instanceof Expr.Local local) {
      return local(local);
    } else if (expr instanceof Expr.Operation operation) {
      return operation(operation);
    }
    return expr instanceof Expr.Foreign foreign ? foreign(foreign) : input(expr);
  }

  String local(Expr.Local local) {
    return name(local.name());
  }

  String foreign(Expr.Foreign foreign) {
    return "(" + foreign.source().text() + ")";
  }

  String name(String name) {
    return CypherText.name(name);
  }

  public final String variable(Element element) {
    return input(new Expr.Variable(element));
  }

  String operation(Expr.Operation operation) {
    Operator operator = operation.operator();
    if (operator == Operator.MAP) {
      return map(operation);
    }
    Object[] parts = new Object[operation.operands().size()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = write(operation.operand(i));
    }
    return switch (operator) {
      case SLICE -> "(%s)[%s..%s]".formatted(parts);
      case FIELD -> "(" + parts[0] + ")." + name(operation.name());
      case FUNCTION -> operation.name() + joined(parts, "(", ", ", ")");
      case CASE -> cases(parts);
      case ALL, ANY, NONE, SINGLE ->
          operator.name().toLowerCase(Locale.ROOT) + "(%s IN %s WHERE %s)".formatted(parts);
      case COMPREHENSION -> "[%s IN %s WHERE %s | %s]".formatted(parts);
      case REDUCE -> "reduce(%s = %s, %s IN %s | %s)".formatted(parts);
      case ALL_REDUCE -> allReduce(parts);
      default -> joined(parts, operator.prefix, operator.separator, operator.suffix);
    };
  }

  private String map(Expr.Operation map) {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    for (int key = 0; key < map.operands().size(); key += 2) {
      text.add(name(map.keyAt(key)) + ": " + write(map.operand(key + 1)));
    }
    return text.toString();
  }

  /** Older servers lack it, so it is a reduction of the total and the answer together. */
  String allReduce(Object[] parts) {
    return ("reduce(`dge pair` = [%2$s, true], %3$s IN %4$s | CASE WHEN `dge pair`[1] = false THEN"
            + " `dge pair` ELSE [%1$s IN [%1$s IN [`dge pair`[0]] | %5$s] | [%1$s, `dge"
            + " pair`[1] AND %6$s]][0] END)[1]")
        .formatted(parts);
  }

  private static String cases(Object[] parts) {
    StringBuilder text = new StringBuilder("CASE");
    for (int i = 0; i < parts.length - 1; i += 2) {
      text.append(" WHEN ").append(parts[i]).append(" THEN ").append(parts[i + 1]);
    }
    return text + " ELSE " + parts[parts.length - 1] + " END";
  }

  private String join(List<Expr> parts, String separator) {
    return parts.stream().map(this::write).collect(Collectors.joining(separator));
  }

  private static String joined(Object[] parts, String prefix, String separator, String suffix) {
    return Arrays.stream(parts)
        .map(String::valueOf)
        .collect(Collectors.joining(separator, prefix, suffix));
  }

  private String connection(Expr.Connected link) {
    String start = variable(link.start());
    String end = variable(link.end());
    if (link.max() == 0 || link.max() < link.min()) {
      return link.min() == 0 ? "(" + start + " = " + end + ")" : "false";
    }
    LabelExpr types = visible(link.types());
    return "EXISTS { ("
        + start
        + ")-["
        + (types.equals(LabelExpr.UNRESTRICTED) ? "" : ":" + types.toCypher())
        + (link.directed() ? "]->" : "]-")
        + (link.isOneHop()
            ? ""
            : "{" + link.min() + "," + (link.max() == Pattern.UNBOUNDED ? "" : link.max()) + "}")
        + "("
        + end
        + ") }";
  }
}
