package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dge.internal.control.Spelling;
import org.dge.internal.cypher.bind.Mentions;
import org.dge.internal.pattern.Expr;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/**
 * What the names in a condition stand for.
 *
 * @param locals how many loop variables are in scope
 * @param visibleTypes the only relationship types that conditions may see, or null for all
 * @param server reads the text that goes to Cypher
 * @param isLater whether a name is only declared by a clause after the condition's own
 */
record Context(
    Tokens tokens,
    Map<String, Expr> variables,
    int locals,
    MapValue parameters,
    @Nullable List<String> visibleTypes,
    NamedValues named,
    Function<String, Mentions> server,
    Predicate<String> isLater) {
  Context(
      Tokens tokens,
      MapValue parameters,
      @Nullable List<String> visibleTypes,
      Function<String, Mentions> server) {
    this(
        tokens,
        new HashMap<>(),
        0,
        parameters,
        visibleTypes,
        new NamedValues(),
        server,
        name -> false);
  }

  Context with(Map<String, Expr> scope, Predicate<String> later) {
    return new Context(tokens, scope, locals, parameters, visibleTypes, named, server, later);
  }

  @Nullable Expr variable(int token) {
    return tokens.isName(token) ? variables.get(tokens.name(token)) : null;
  }

  /** The scope inside a loop whose variable the token names. */
  Context withLocal(int token) {
    Map<String, Expr> inner = new HashMap<>(variables);
    inner.put(tokens.name(token), new Expr.Local(tokens.name(token), locals));
    return with(inner, isLater.and(name -> !name.equals(tokens.name(token)))).withHiddenLocal();
  }

  /** The scope inside a loop whose variable nobody wrote. */
  Context withHiddenLocal() {
    return new Context(
        tokens, variables, locals + 1, parameters, visibleTypes, named, server, isLater);
  }

  /** The scope inside a repeated part, where its variables are single elements. */
  Context within(int repeat) {
    Map<String, Expr> inner = new HashMap<>(variables);
    inner.replaceAll(
        (name, value) ->
            value instanceof Expr.Group group && group.element().repeat() == repeat
                ? new Expr.Variable(group.element())
                : value);
    return with(inner, isLater);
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
