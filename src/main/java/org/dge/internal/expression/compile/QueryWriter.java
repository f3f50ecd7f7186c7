package org.dge.internal.expression.compile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.neo4j.values.AnyValue;

/** Writes expressions for one Cypher query. Values become parameters, and names are quoted. */
public final class QueryWriter extends ExprWriter {
  /** How the names begin that the query around the expressions has for itself. */
  private static final String OWN_PREFIX = "dge ";

  private final Environment environment;
  private final Map<String, AnyValue> parameters = new HashMap<>();
  private final Map<String, Expr> inputs = new LinkedHashMap<>();
  private final Map<Expr, String> ownNames = new HashMap<>();

  /** The names that mean more than one thing among the expressions. */
  private final Set<String> ambiguous = new HashSet<>();

  private int constants;

  /** A test, and the items of the {@code WITH} clauses ahead of it, one for each. */
  record Stage(List<String> items, String test) {}

  /**
   * Text that goes to Cypher as it was typed keeps its names. One that means the same input
   * throughout is a variable of the whole query, and any other is bound around its text.
   */
  public QueryWriter(Environment environment, List<Expr> expressions) {
    this.environment = environment;
    environment.parameters().foreach(parameters::put);
    Map<String, Expr> meanings = new LinkedHashMap<>();
    BiConsumer<String, Expr> note =
        (name, meaning) -> {
          if (!meanings.computeIfAbsent(name, unused -> meaning).equals(meaning)
              || name.startsWith(OWN_PREFIX)) {
            ambiguous.add(name);
          }
        };
    for (Expr expr : expressions) {
      expr.walk(
          part -> {
            if (part instanceof Expr.Local local) {
              note.accept(local.name(), local);
            } else if (part instanceof Expr.Foreign foreign) {
              ambiguous.addAll(foreign.source().ownNames());
              arguments(foreign).forEach(note);
            }
          });
    }
    meanings.forEach(
        (name, meaning) -> {
          if (isInput(meaning) && !ambiguous.contains(name)) {
            inputs.put(name, meaning);
          }
        });
  }

  private static Map<String, Expr> arguments(Expr.Foreign foreign) {
    Map<String, Expr> arguments = new LinkedHashMap<>();
    for (int i = 0; i < foreign.arguments().size(); i++) {
      arguments.put(foreign.source().names().get(i), foreign.arguments().get(i));
    }
    return arguments;
  }

  private static boolean isInput(Expr expr) {
    return expr instanceof Expr.Variable || expr instanceof Expr.Group || expr instanceof Expr.Path;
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

  /**
   * The conditions, with the values that they bind as items of {@code WITH}. Cypher's planner takes
   * exponential time over loops that are nested around a pattern.
   */
  List<Stage> stages(List<Expr> conditions) {
    List<Stage> stages = new ArrayList<>();
    stages.add(new Stage(List.of(), all(conditions.stream().filter(one -> !binds(one)).toList())));
    for (Expr condition : conditions) {
      List<String> items = new ArrayList<>();
      Expr test = condition.unscoped();
      for (; binds(test); test = test.parts().get(2)) {
        items.add(item(test));
      }
      if (!items.isEmpty()) {
        stages.add(new Stage(items, write(test)));
      }
    }
    return stages;
  }

  private static boolean binds(Expr test) {
    Expr.Operation loop = test.unscoped().as(Operator.ANY);
    return loop != null
        && loop.name().equals(Expr.NAMED_VALUE)
        && loop.operand(1).as(Operator.LIST) != null;
  }

  @Override
  String operation(Expr.Operation operation) {
    return binds(operation) && operation.operand(2).hasGrouping()
        ? "EXISTS { WITH *, %s WHERE %s }".formatted(item(operation), write(operation.operand(2)))
        : super.operation(operation);
  }

  private String item(Expr binding) {
    return write(binding.parts().get(1).parts().get(0)) + " AS " + write(binding.parts().get(0));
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
  String local(Expr.Local local) {
    return name(
        ambiguous.contains(local.name())
            ? "dge " + local.name() + " " + local.level()
            : local.name());
  }

  /** Each value that the text reads is computed once, ahead of it, and outside all its names. */
  @Override
  String foreign(Expr.Foreign foreign) {
    Map<String, Expr> unbound = arguments(foreign);
    unbound
        .entrySet()
        .removeIf(
            entry ->
                !ambiguous.contains(entry.getKey())
                    && (isInput(entry.getValue())
                        || (entry.getValue() instanceof Expr.Local local
                            && local.name().equals(entry.getKey()))));
    String text = super.foreign(foreign);
    if (foreign.source().hasGrouping() && !unbound.isEmpty()) {
      StringJoiner items = new StringJoiner(", ");
      unbound.forEach((name, value) -> items.add(write(value) + " AS " + name(name)));
      return (foreign.source().isPattern()
              ? "EXISTS { WITH *, %s WHERE %s }"
              : "COLLECT { WITH *, %s WITH *, %s AS `dge result` RETURN `dge result` }[0]")
          .formatted(items, text);
    }
    // A bare pattern can only stand as a test.
    String let = foreign.source().isPattern() ? "any(%s IN [%s] WHERE %s)" : "[%s IN [%s] | %s][0]";
    String all = name(OWN_PREFIX + String.join(" ", unbound.keySet()));
    List<String> values = new ArrayList<>();
    for (Map.Entry<String, Expr> entry : unbound.entrySet()) {
      String value = write(entry.getValue());
      text =
          let.formatted(
              name(entry.getKey()),
              unbound.size() == 1 ? value : all + "[" + values.size() + "]",
              text);
      values.add(value);
    }
    return unbound.size() <= 1
        ? text
        : let.formatted(all, "[" + String.join(", ", values) + "]", text);
  }

  @Override
  LabelExpr visible(LabelExpr types) {
    return environment.types().narrow(types);
  }
}
