package org.dge.internal.query;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;

/**
 * Who runs which clauses of a query. Each part takes the rows of the one before.
 *
 * @param parts none if dge takes nothing
 * @param reason why dge takes no more, or nothing if it takes all
 * @param rules those that rewrote dge's parts
 */
record Division(List<Part> parts, String reason, Set<Shortcut> rules) {
  /** Some clauses in a row. */
  sealed interface Part {
    /** The clauses as they were written. */
    String text();

    /** The names of its rows' values. */
    List<String> outputs();
  }

  /** Clauses that dge runs. Each value of an input row stands for one of the {@code inputs}. */
  record InDge(String text, Operator.Branch branch, List<Symbol> inputs, List<String> outputs)
      implements Part {}

  /**
   * Clauses that the server runs.
   *
   * @param query a whole query, which reads the rows before it from the parameter {@link #FEED}
   */
  record InCypher(String text, String query, List<String> outputs) implements Part {
    static final String FEED = "dge feed";
  }

  static Division nothing(String reason) {
    return new Division(List.of(), reason, Set.of());
  }

  Stream<InDge> own() {
    return parts.stream().filter(InDge.class::isInstance).map(InDge.class::cast);
  }

  /** Whether dge can spare Cypher some rows, and does not just find the same ones for it. */
  boolean isPromising() {
    return parts.size() == 1
        || own()
            .flatMap(part -> Operator.allIn(part.branch.body()).stream())
            .anyMatch(
                operator ->
                    operator instanceof Operator.Aggregate
                        || (operator instanceof Operator.Top top && top.limit() != null)
                        || (operator instanceof Operator.Match match
                            && (match.links().size() >= match.nodes().size()
                                || match.links().size() > 2)));
  }
}
