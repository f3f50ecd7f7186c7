package org.dge.internal.condition;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;

/** Writes expressions for one Cypher query. Values become parameters, and names are quoted. */
final class QueryWriter {
  private final Environment environment;
  private final Pattern pattern;
  private final Map<String, Object> parameters = new HashMap<>();
  private int constants;

  QueryWriter(Environment environment) {
    this.environment = environment;
    this.pattern = environment.pattern();
    environment.parameters().foreach(parameters::put);
  }

  Map<String, Object> parameters() {
    return parameters;
  }

  String variable(Element element) {
    return CypherText.name(pattern.symbol(element));
  }

  String all(List<Expr> conditions) {
    return conditions.isEmpty()
        ? "true"
        : conditions.stream().map(this::write).collect(Collectors.joining(" AND "));
  }

  String write(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      String name = "dge value " + constants++;
      parameters.put(name, constant.value());
      return "$" + CypherText.name(name);
    } else if (expr instanceof Expr.Variable variable) {
      return variable(variable.element());
    } else if (expr instanceof Expr.Property property) {
      return variable(property.element()) + "." + CypherText.name(property.key());
    } else if (expr instanceof Expr.HasLabels test) {
      return "(" + variable(Element.node(test.node())) + ":" + test.labels().toCypher() + ")";
    } else if (expr instanceof Expr.Connected connected) {
      return connection(connected);
    } else if (expr instanceof Expr.Operation operation) {
      StringBuilder text = new StringBuilder(operation.operator().prefix);
      for (int i = 0; i < operation.operands().size(); i++) {
        text.append(i == 0 ? "" : operation.operator().separator)
            .append(write(operation.operands().get(i)));
      }
      return text.append(operation.operator().suffix).toString();
    }
    return "(" + ((Expr.Foreign) expr).text() + ")";
  }

  private String connection(Expr.Connected connected) {
    LabelExpr types = environment.types().narrow(connected.types());
    return "EXISTS { ("
        + variable(Element.node(connected.start()))
        + ")-["
        + (types.equals(LabelExpr.UNRESTRICTED) ? "" : ":" + types.toCypher())
        + (connected.directed() ? "]->(" : "]-(")
        + variable(Element.node(connected.end()))
        + ") }";
  }
}
