package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Limits;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/**
 * What the names in a condition stand for.
 *
 * @param locals how many loop variables are in scope
 * @param visibleTypes the only relationship types that conditions may see, or null for all
 */
record Context(
    Tokens tokens,
    Map<String, Expr> variables,
    int locals,
    MapValue parameters,
    @Nullable List<String> visibleTypes,
    Aliases aliases) {
  private static final int MOST_REPEATED_WEIGHT = 1024;

  Context(Tokens tokens, MapValue parameters, @Nullable List<String> visibleTypes) {
    this(tokens, new HashMap<>(), 0, parameters, visibleTypes, new Aliases());
  }

  /**
   * A variable's meaning where it is used. The loops of a named value must not share levels with
   * those around it.
   */
  @Nullable Expr value(int token) {
    Expr value = variable(token);
    Expr.Foreign text =
        value == null || value instanceof Expr.Local ? null : aliases.texts.get(tokens.name(token));
    if (value == null || text == null) {
      return value;
    }
    // Values that each read the one before twice would double at every step, and their text does
    // not.
    return weight(value) > MOST_REPEATED_WEIGHT + 2L * text.text().length()
        ? text
        : locals == 0
            ? value
            : value.rewrite(
                part ->
                    part instanceof Expr.Local local
                        ? new Expr.Local(local.name(), deeper(local.level() + locals, token))
                        : part);
  }

  /**
   * The expression's parts, with all that it repeats. Text counts most, since Cypher is slow to
   * compile it.
   */
  private static long weight(Expr expr) {
    long weight = expr instanceof Expr.Foreign foreign ? 4L * foreign.text().length() : 1;
    for (Expr part : expr.parts()) {
      weight += weight(part);
    }
    return weight;
  }

  private int deeper(int level, int token) {
    if (level > Limits.NESTING) {
      throw tokens.tooDeep(token);
    }
    return level;
  }

  @Nullable Expr variable(int token) {
    return tokens.isName(token) ? variables.get(tokens.name(token)) : null;
  }

  /** The scope inside a loop whose variable the token names. */
  Context withLocal(int token) {
    Map<String, Expr> inner = new HashMap<>(variables);
    inner.put(tokens.name(token), new Expr.Local(tokens.name(token), locals));
    return new Context(tokens, inner, locals + 1, parameters, visibleTypes, aliases);
  }

  /** The scope inside a loop whose variable nobody wrote. */
  Context withHiddenLocal() {
    return new Context(tokens, variables, locals + 1, parameters, visibleTypes, aliases);
  }

  /** The scope inside a repeated part, where its variables are single elements. */
  Context within(int repeat) {
    Map<String, Expr> inner = new HashMap<>(variables);
    inner.replaceAll(
        (name, value) ->
            value instanceof Expr.Group group && group.element().repeat() == repeat
                ? new Expr.Variable(group.element())
                : value);
    return new Context(tokens, inner, locals, parameters, visibleTypes, aliases);
  }

  boolean isParameter(int token) {
    return tokens.is(token, "$")
        && (tokens.isName(token + 1) || tokens.kind(token + 1) == Tokens.Kind.NUMBER);
  }

  /** The value of the parameter whose dollar sign is {@code token}. */
  AnyValue parameter(int token) {
    String name = tokens.name(token + 1);
    if (!parameters.containsKey(name)) {
      throw tokens.error(
          token,
          "The parameter $"
              + name
              + " has no value. Pass it in the options, as {params: {"
              + name
              + ": ...}}."
              + Spelling.suggestion(name, parameters.keySet()));
    }
    return parameters.get(name);
  }
}
