package org.dge.internal.store.kernel;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.LabelExpr;
import org.jspecify.annotations.Nullable;

/** Resolves type expressions, within the types that a call may see. */
public final class Types {
  private final Names names;
  private final @Nullable List<String> visible;
  private final Map<LabelExpr, Set<Integer>> resolved = new HashMap<>();

  /** {@code visible} is null if all types are. */
  public Types(Names names, @Nullable List<String> visible) {
    this.names = names;
    this.visible = visible;
  }

  /** The ids of the types that the expression accepts, or null for every type. */
  public @Nullable Set<Integer> accepted(LabelExpr types) {
    return visible == null && types.equals(LabelExpr.UNRESTRICTED)
        ? null
        : resolved.computeIfAbsent(types, this::resolve);
  }

  /** The expression, limited to the visible types. */
  public LabelExpr narrow(LabelExpr types) {
    return visible == null ? types : types.within(visible);
  }

  /** For each type that the graph can hold, whether the expression accepts it. */
  public boolean[] table(LabelExpr types, Graph graph) {
    Set<Integer> accepted = accepted(types);
    boolean[] table = new boolean[graph.traits().kindCount() / 2];
    for (int type = 0; type < table.length; type++) {
      table[type] = accepted == null || accepted.contains(graph.typeToken(type));
    }
    return table;
  }

  private Set<Integer> resolve(LabelExpr types) {
    List<String> considered = visible == null ? types.cover() : visible;
    Set<Integer> accepted = new HashSet<>();
    for (String name : considered == null ? names.allTypes() : considered) {
      if (types.acceptsType(name) && names.type(name) >= 0) {
        accepted.add(names.type(name));
      }
    }
    return accepted;
  }
}
