package org.dge.support;

import java.util.List;
import java.util.StringJoiner;

/** The native Cypher that defines a pattern's matches. */
public final class Oracle {
  private Oracle() {}

  /** MATCH with all nodes different. {@code where} may be empty. */
  public static String match(String paths, String where, List<String> nodes) {
    StringJoiner conditions =
        new StringJoiner(" AND ").add(where.isEmpty() ? "true" : "(" + where + ")");
    for (int a = 0; a < nodes.size(); a++) {
      for (int b = a + 1; b < nodes.size(); b++) {
        conditions.add(nodes.get(a) + " <> " + nodes.get(b));
      }
    }
    return "MATCH " + paths + " WHERE " + conditions;
  }
}
