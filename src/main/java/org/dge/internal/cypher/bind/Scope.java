package org.dge.internal.cypher.bind;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.query.tree.Expr;
import org.jspecify.annotations.Nullable;

/**
 * What each name means at one place in a query.
 *
 * @param constants the names that a subquery has from outside, which no {@code WITH} drops
 */
public record Scope(Map<String, Expr> names, Set<String> constants) {
  public static final Scope EMPTY = new Scope(Map.of(), Set.of());

  @Nullable Expr find(String name) {
    return names.get(name);
  }

  Expr get(String name) {
    Expr meaning = names.get(name);
    if (meaning == null) {
      throw new Declined("dge does not see where `" + name + "` is bound");
    }
    return meaning;
  }

  public Scope with(String name, Expr meaning) {
    return with(Map.of(name, meaning));
  }

  Scope with(Map<String, Expr> meanings) {
    Map<String, Expr> more = new LinkedHashMap<>(names);
    more.putAll(meanings);
    return new Scope(more, constants);
  }

  /** The scope within a subquery that imports these names. */
  Scope importing(Collection<String> imported) {
    Map<String, Expr> kept = new LinkedHashMap<>();
    imported.forEach(name -> kept.put(name, get(name)));
    return new Scope(kept, Set.copyOf(imported));
  }
}
