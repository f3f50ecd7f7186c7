package org.dge.internal.pattern.text;

import java.util.List;
import java.util.Map;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/**
 * What the names in a condition stand for.
 *
 * @param visibleTypes the only relationship types that conditions may see, or null for all
 */
record Context(
    Tokens tokens,
    Map<String, Element> variables,
    MapValue parameters,
    @Nullable List<String> visibleTypes) {
  @Nullable Element variable(int token) {
    return tokens.isName(token) ? variables.get(tokens.name(token)) : null;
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
