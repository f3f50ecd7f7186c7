package org.dge.internal.expression.compile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.neo4j.values.AnyValue;

/** Writes expressions for one Cypher query. Values become parameters, and names are quoted. */
public final class QueryWriter extends ExprWriter {
  private final Environment environment;
  private final Map<String, AnyValue> parameters = new HashMap<>();
  private final Map<String, Expr> inputs = new LinkedHashMap<>();
  private final Map<Expr, String> ownNames = new HashMap<>();
  private int constants;

  /** Text that goes to Cypher as it was typed keeps its names, so those are taken first. */
  public QueryWriter(Environment environment, List<Expr> expressions) {
    this.environment = environment;
    environment.parameters().foreach(parameters::put);
    expressions.forEach(
        expr ->
            expr.walk(
                part -> {
                  for (int i = 0;
                      part instanceof Expr.Foreign foreign && i < foreign.names().size();
                      i++) {
                    if (!(foreign.arguments().get(i) instanceof Expr.Local)) {
                      inputs.put(foreign.names().get(i), foreign.arguments().get(i));
                    }
                  }
                }));
  }

  public Map<String, AnyValue> parameters() {
    return parameters;
  }

  /** The variables that the query must define, for all that has been written. */
  public Map<String, Expr> inputs() {
    return inputs;
  }

  /** Gives an input its name. */
  public void call(Expr input, String name) {
    ownNames.put(input, name);
  }

  @Override
  String constant(Expr.Constant constant) {
    String name = "dge value " + constants++;
    parameters.put(name, constant.value());
    return "$" + name(name);
  }

  @Override
  String input(Expr input) {
    // A loop's variable could hide a name that the user gave, so this one is the writer's own.
    String name = ownNames.computeIfAbsent(input, unused -> "dge input " + inputs.size());
    inputs.put(name, input);
    return name(name);
  }

  @Override
  LabelExpr visible(LabelExpr types) {
    return environment.types().narrow(types);
  }
}
