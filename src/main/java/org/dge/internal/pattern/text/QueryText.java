package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Branches;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/**
 * Finds the beginnings of a read query that dge can take. It does not check the query: Cypher does.
 */
public final class QueryText {
  private static final int MOST_CLAUSES = 64;
  private static final java.util.regex.Pattern QUANTIFIER =
      java.util.regex.Pattern.compile("(?<!\\()\\*|[->)]\\s*[+{]");

  private final Tokens tokens;
  private final List<Clause> clauses;
  private final MapValue parameters;
  private final boolean nodesDiffer;

  /**
   * The beginnings of a query that dge could take.
   *
   * @param heads the one that spares most comes first
   * @param reason why dge takes no more, or nothing
   */
  public record Reading(List<Head> heads, String reason) {}

  private QueryText(String text, MapValue parameters, boolean nodesDiffer) {
    this.tokens = Lexer.read(text);
    this.clauses = Clause.all(tokens);
    this.parameters = parameters;
    this.nodesDiffer = nodesDiffer;
  }

  /** Throws unless the query can only match, and call Neo4j's own functions. */
  public static void checkMatchOnly(String text) {
    MatchOnly.checkQuery(Lexer.read(text));
  }

  /** False if the text has nothing like a quantifier. It is far quicker than reading it. */
  public static boolean mayHavePaths(String text) {
    return QUANTIFIER.matcher(text).find();
  }

  /** With {@code nodesDiffer}, a head has all the leading MATCH clauses, or there is none. */
  public static Reading read(String text, MapValue parameters, boolean nodesDiffer) {
    try {
      return new QueryText(text, parameters, nodesDiffer).read();
    } catch (DgeException unreadable) {
      return new Reading(List.of(), String.valueOf(unreadable.getMessage()));
    }
  }

  private Reading read() {
    if (clauses.isEmpty() || !clauses.get(0).is("MATCH")) {
      return new Reading(List.of(), "The query does not begin with a plain MATCH.");
    }
    if (IntStream.iterate(0, token -> token < tokens.size(), tokens::after)
        .anyMatch(
            token -> tokens.isAny(token, List.of("UNION", "NEXT")) && tokens.isFreeName(token))) {
      return new Reading(List.of(), "UNION and NEXT stay with Cypher.");
    }
    int leading = 0;
    while (leading < clauses.size()
        && List.of("MATCH", "WHERE").contains(clauses.get(leading).keyword())) {
      leading++;
    }
    int most = 0;
    while (most < Math.min(MOST_CLAUSES, clauses.size() - 1)
        && clauses.get(most).is("MATCH", "WITH", "WHERE")) {
      most++;
    }
    String reason = "A name that is also a keyword stands in its first clauses.";
    for (int count = most; count >= (nodesDiffer ? leading : 1); count--) {
      try {
        if (!continues(count)) {
          List<Head> heads = new ArrayList<>();
          Head summarised = summarise(count);
          if (summarised != null) {
            heads.add(summarised);
          }
          heads.add(handOver(count));
          return new Reading(heads, "");
        }
      } catch (DgeException refusal) {
        reason = String.valueOf(refusal.getMessage());
      }
    }
    return new Reading(List.of(), reason);
  }

  /** Whether the clause is a part of the one before. */
  private boolean continues(int index) {
    return List.of("WHERE", "USING", "SEARCH").contains(clauses.get(index).keyword())
        || (clauses.get(index - 1).is("WITH") && !clauses.get(index).isClear())
        || (clauses.get(index - 1).is("WITH")
            && clauses.get(index).is("ORDER BY", "SKIP", "OFFSET", "LIMIT"));
  }

  private TextPattern leading(int count) {
    TextPattern reader = new TextPattern(new Context(tokens, parameters, null), nodesDiffer, true);
    for (int index = 0; index < count; index++) {
      Clause clause = clauses.get(index);
      if (nodesDiffer
          && clause.is("MATCH")
          && clauses.subList(0, index).stream().anyMatch(earlier -> earlier.is("WITH"))) {
        throw tokens.error(clause.start(), "Only the nodes of the leading MATCH clauses differ.");
      }
      add(clause, reader);
    }
    return reader;
  }

  private static void add(Clause clause, TextPattern reader) {
    switch (clause.keyword()) {
      case "WITH" -> reader.paths.rename(clause.from(), clause.to());
      case "WHERE" -> reader.paths.where(clause.from(), clause.to());
      default -> reader.readPaths(clause.from(), clause.to());
    }
    reader.paths.readConditions();
  }

  private Head handOver(int count) {
    TextPattern reader = leading(count);
    int rest = clauses.get(count).start();
    return new Projection(tokens, reader)
        .head(
            rest,
            tokens.slice(rest, tokens.size()),
            Projection.mentioned(tokens, rest, tokens.size(), reader.context),
            null);
  }

  /** Null unless a clause that groups or cuts follows, perhaps after optional trees. */
  private @Nullable Head summarise(int count) {
    try {
      TextPattern reader = leading(count);
      Projection projection = new Projection(tokens, reader);
      int index = count;
      while (index < clauses.size() && clauses.get(index).is("OPTIONAL MATCH")) {
        int end =
            index + (index + 1 < clauses.size() && clauses.get(index + 1).is("WHERE") ? 2 : 1);
        addOptional(clauses.subList(index, end), reader, projection);
        index = end;
      }
      return index < clauses.size() && clauses.get(index).is("WITH", "RETURN")
          ? projection.read(clauses.subList(index, clauses.size()))
          : null;
    } catch (DgeException doubt) {
      return null;
    }
  }

  private void addOptional(List<Clause> own, TextPattern main, Projection projection) {
    int to = own.get(own.size() - 1).to();
    List<String> shared = Projection.mentioned(tokens, own.get(0).from(), to, main.context);
    Expr root = shared.size() == 1 ? main.context.variables().get(shared.get(0)) : null;
    if (!(root instanceof Expr.Variable variable && variable.element().isNode())
        || projection.mentionsOptional(own.get(0).from(), to)) {
      throw tokens.error(to, "It does not hang off one node.");
    }
    TextPattern reader = new TextPattern(new Context(tokens, parameters, null), false, true);
    reader
        .context
        .variables()
        .put(shared.get(0), new Expr.Variable(reader.builder.addHiddenNode(shared.get(0))));
    own.forEach(clause -> add(clause, reader));
    Pattern tree = reader.builder.build();
    if (!Branches.isTree(tree)) {
      throw tokens.error(to, "It is no tree.");
    }
    reader.context.variables().remove(shared.get(0));
    projection.addOptional(root, tree, reader.context.variables().keySet());
  }
}
