package org.dge.internal.pattern.text;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.cypher.bind.Mentions;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;

/**
 * The {@code matchOnly} option: refuses text that could do more than match. It goes by the server's
 * own parser, and refuses what that cannot read, and any clause that is not listed here.
 */
public final class MatchOnly {
  private static final Set<String> IN_CONDITIONS = Set.of("Match");

  private static final Set<String> IN_QUERIES =
      Set.of(
          "SingleQuery",
          "UnionAll",
          "UnionDistinct",
          "NextStatement",
          "ConditionalQueryWhen",
          "TopLevelBraces",
          "Match",
          Mentions.OPTIONAL_MATCH,
          "Unwind",
          "With",
          "Return",
          "Finish",
          "ScopeClauseSubqueryCall",
          "ImportingWithSubqueryCall");

  private MatchOnly() {}

  /** What the engine evaluates itself can only match, so this looks at what goes to Cypher. */
  static void check(Pattern pattern, Function<String, Mentions> server) {
    for (Expr condition : pattern.conditions()) {
      condition.walk(
          part -> {
            if (part instanceof Expr.Foreign foreign) {
              check(
                  server.apply(foreign.source().text()),
                  IN_CONDITIONS,
                  foreign.source().position()::error);
            }
          });
    }
  }

  /** For a whole query, in which the clauses that only read may stand anywhere. */
  public static void checkQuery(String text, String version) {
    check(Mentions.ofStatement(text, version), IN_QUERIES, DgeException::new);
  }

  private static void check(
      Mentions text, Set<String> allowed, Function<String, DgeException> error) {
    Optional<String> refused =
        Stream.of(
                Stream.ofNullable(text.failure())
                    .map(
                        why ->
                            "text that it cannot read ("
                                + why.lines().findFirst().orElse("")
                                + ")"),
                text.clauses().stream()
                    .filter(kind -> !allowed.contains(kind))
                    .map(kind -> "the clause " + keywords(kind)),
                text.userDefinedFunctions().stream().map(name -> "the function `" + name + "`"))
            .flatMap(reasons -> reasons)
            .findFirst();
    if (refused.isPresent()) {
      throw error.apply(
          "`matchOnly` refuses "
              + refused.get()
              + ". A condition may use only MATCH and WHERE, a query the clauses that read, and"
              + " both Neo4j's own functions.");
    }
  }

  /** The words for a clause, by the name of its class. */
  private static String keywords(String kind) {
    return kind.endsWith("Call")
        ? "CALL"
        : kind.replaceAll("(Clause|Graph)$", "")
            .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
            .toUpperCase(Locale.ROOT);
  }
}
