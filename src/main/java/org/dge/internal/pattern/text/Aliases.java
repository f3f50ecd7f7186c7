package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.dge.internal.pattern.Expr;

/**
 * What the names that {@code WITH} gives, and a query's aggregates, stand for beyond their
 * expressions.
 */
final class Aliases {
  /** The text of each named value that is not a variable, for when Cypher must evaluate it. */
  final Map<String, Expr.Foreign> texts = new HashMap<>();

  /**
   * The names that have had a meaning and lost it. Text for Cypher could not tell the two apart.
   */
  final Set<String> reused = new HashSet<>();

  /** The value of each aggregate's call, by its first token. */
  final Map<Integer, Expr> aggregates = new HashMap<>();

  /** How each text for Cypher was put together. */
  final IdentityHashMap<Expr.Foreign, Definition> definitions = new IdentityHashMap<>();
}
