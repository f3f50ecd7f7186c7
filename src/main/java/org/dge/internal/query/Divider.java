package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dge.internal.control.Shortcut;
import org.dge.internal.control.Tuning;
import org.dge.internal.cypher.bind.Binder;
import org.dge.internal.cypher.bind.Scope;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.Grammar;
import org.dge.internal.cypher.syntax.ServerParser;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.query.rewrite.DifferentNodes;
import org.dge.internal.query.rewrite.Rewriter;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.dge.internal.store.Preamble;
import org.jspecify.annotations.Nullable;

/** Gives dge each run of clauses that it has understood in full and that holds a pattern. */
final class Divider {
  /** Cypher must plan the query once more for each, to tell which names are in scope there. */
  private static final int MOST_RESTARTS = 3;

  private static final int LONGEST_QUOTE = 80;
  private static final String ROW = "`dge row`";
  private static final String ALL_NAMES = "\nRETURN *, 0 AS `dge end`";

  private final String options;
  private final String body;
  private final List<Syntax> clauses;
  private final List<ServerParser.Place> places;
  private final Request request;
  private final List<Division.Part> parts = new ArrayList<>();
  private final Set<Shortcut> rules = new HashSet<>();
  private String reason = "";
  private int restarts;

  /** What Cypher has been given since dge's last part: its start, and the text for that start. */
  private int leftFrom;

  private String feed = "";

  /**
   * A query to divide.
   *
   * @param columnsOf asks Cypher for the columns of a query, and gives null if it refuses it
   * @param onlyLeading whether dge takes no more than the {@code MATCH} clauses at the start
   */
  record Request(
      String text,
      Preamble preamble,
      List<String> columns,
      Tuning tuning,
      boolean differentNodes,
      boolean onlyLeading,
      Function<String, @Nullable List<String>> columnsOf) {}

  private Divider(Request request) {
    this.request = request;
    this.options = request.text.substring(0, request.preamble.length());
    this.body = request.text.substring(request.preamble.length());
    ServerParser.Parsed parsed = ServerParser.parse(body, request.preamble.version());
    boolean isSingle = parsed.query().is("SingleQuery");
    this.clauses = isSingle ? parsed.query().list("clauses") : List.of(parsed.query());
    this.places = isSingle ? parsed.places() : List.of(new ServerParser.Place(0, -1));
  }

  static Division divide(Request request) {
    try {
      return request.preamble.explains()
          ? Division.nothing("It asks for Cypher's plan.")
          : new Divider(request).divide();
    } catch (Declined declined) {
      return Division.nothing(sentence(declined.reason()));
    }
  }

  private Division divide() {
    int place = 0;
    while (place < clauses.size() && (place == 0 || !request.onlyLeading)) {
      List<String> inputs = place == 0 ? List.of() : namesBefore(place);
      int end = inputs == null ? place : take(place, inputs);
      if (end == 0 && request.differentNodes) {
        break;
      }
      place = end == clauses.size() ? end : end + 1;
    }
    if (parts.isEmpty()) {
      return Division.nothing(reason.isEmpty() ? "It has no pattern to search." : reason);
    }
    if (leftFrom < body.length()) {
      leave(body.length(), "", request.columns);
    }
    return new Division(List.copyOf(parts), reason, Set.copyOf(rules));
  }

  /** Null unless dge could begin again at this clause. */
  private @Nullable List<String> namesBefore(int place) {
    Syntax clause = clauses.get(place);
    try {
      Grammar.requireKnown(clause);
    } catch (Declined declined) {
      return null;
    }
    if (readsPlaceInFile(place)) {
      return null;
    }
    List<String> names =
        clause.descendants().anyMatch(node -> node.is("RelationshipPattern"))
                && ++restarts <= MOST_RESTARTS
            ? request.columnsOf.apply(options + body.substring(0, offset(place)) + ALL_NAMES)
            : null;
    return names == null
        ? null
        : mentioned(names.stream().filter(name -> !name.equals("dge end")).toList(), place);
  }

  /**
   * Cypher keeps the line and the file of a loaded row under no name, so dge cannot pass them on.
   */
  private boolean readsPlaceInFile(int place) {
    return clauses.subList(place, clauses.size()).stream()
        .flatMap(Syntax::descendants)
        .filter(node -> node.is("FunctionName"))
        .anyMatch(function -> function.text("name").matches("(?i)linenumber|file"));
  }

  /** Takes what it can from this clause on, and returns the first clause that it has not taken. */
  private int take(int start, List<String> inputs) {
    List<Symbol> symbols = inputs.stream().map(Symbol::value).toList();
    Scope scope = Scope.EMPTY;
    for (Symbol symbol : symbols) {
      scope = scope.with(symbol.toString(), symbol.ref());
    }
    Binder binder = new Binder(scope);
    int end = start;
    boolean leavesWhere = false;
    for (; end < clauses.size() && (!request.onlyLeading || end < leading()); end++) {
      try {
        binder.add(clauses.get(end));
      } catch (Declined declined) {
        reason = reason.isEmpty() ? "At `" + quote(end) + "`, " + declined.reason() + "." : reason;
        leavesWhere =
            places.get(end).where() >= 0 && binder.addWithoutUnknownConditions(clauses.get(end));
        break;
      }
    }
    List<Operator> operators = binder.operators();
    if (request.differentNodes && start == 0) {
      if (leading() == 0 || end + (leavesWhere ? 1 : 0) < leading()) {
        return 0;
      }
      operators = DifferentNodes.among(operators, leading());
    }
    if (Operator.allIn(operators).stream().noneMatch(Operator.Match.class::isInstance)
        && !hasPattern(binder.returned())) {
      return end;
    }
    if (start > 0) {
      leave(offset(start), ALL_NAMES, inputs);
    }
    leftFrom = leavesWhere ? places.get(end).where() : offset(end);
    Map<String, Expr> outputs = outputs(binder, end);
    parts.add(
        new Division.InDge(
            body.substring(offset(start), leftFrom).strip(),
            Rewriter.rewrite(
                new Operator.Branch(operators, List.copyOf(outputs.values())),
                request.tuning,
                rules),
            symbols,
            List.copyOf(outputs.keySet())));
    feed = feed(outputs, operators) + (leavesWhere ? "WITH * " : "");
    return end;
  }

  private static boolean hasPattern(@Nullable Map<String, Expr> returned) {
    return returned != null
        && returned.values().stream()
            .anyMatch(value -> Exprs.has(value, Expr.Subquery.class::isInstance));
  }

  private Map<String, Expr> outputs(Binder binder, int end) {
    Map<String, Expr> given = end == clauses.size() ? binder.returned() : binder.scope().names();
    List<String> names =
        end == clauses.size() ? request.columns : mentioned(binder.scope().names().keySet(), end);
    if (given == null || (end == clauses.size() && !given.keySet().equals(Set.copyOf(names)))) {
      throw new Declined("dge does not name its columns as Cypher does");
    }
    Map<String, Expr> outputs = new LinkedHashMap<>();
    names.forEach(name -> outputs.put(name, requireNonNull(given.get(name))));
    return outputs;
  }

  /** Those of the names that the clauses from this one on could read. */
  private List<String> mentioned(Collection<String> names, int place) {
    List<Syntax> rest = clauses.subList(place, clauses.size());
    if (rest.stream().flatMap(Syntax::descendants).anyMatch(Grammar::mayReadAnyName)) {
      return List.copyOf(names);
    }
    Set<String> read =
        rest.stream().flatMap(clause -> clause.variables().stream()).collect(Collectors.toSet());
    return names.stream().filter(read::contains).toList();
  }

  /** Says the labels again, since Cypher plans by them. */
  private static String feed(Map<String, Expr> outputs, List<Operator> operators) {
    List<String> items = new ArrayList<>();
    StringBuilder labelled = new StringBuilder();
    outputs.forEach(
        (name, value) -> {
          items.add(ROW + "[" + items.size() + "] AS " + CypherText.name(name));
          List<String> labels = labelsOf(value, operators);
          if (!labels.isEmpty()) {
            labelled.append("MATCH (" + CypherText.name(name));
            labels.forEach(label -> labelled.append(":" + CypherText.name(label)));
            labelled.append(")\n");
          }
        });
    // Within a map, nothing looks at the list before UNWIND does.
    return "UNWIND $`"
        + Division.InCypher.FEED
        + "`.rows AS "
        + ROW
        + " WITH "
        + (items.isEmpty() ? ROW : String.join(", ", items))
        + "\n"
        + (labelled.isEmpty() ? "" : "WITH * " + labelled.toString().replace("\n", " WITH *\n"));
  }

  /** The labels that a value is certain to have, in every row. */
  private static List<String> labelsOf(Expr value, List<Operator> operators) {
    List<String> labels = new ArrayList<>();
    for (int place = operators.size() - 1; place >= 0; place--) {
      Expr node = value;
      if (operators.get(place) instanceof Operator.Aggregate aggregate) {
        value =
            aggregate.keys().stream()
                .filter(key -> key.symbol().ref().equals(node))
                .map(Operator.Project::value)
                .findAny()
                .orElse(Exprs.NULL);
      } else if (operators.get(place) instanceof Operator.Match match
          && !match.isOptional()
          && match.nodes().stream().anyMatch(own -> own.ref().equals(node))) {
        match.conditions().stream()
            .filter(test -> test instanceof Expr.HasLabels && test.operand(0).equals(node))
            .forEach(test -> labels.addAll(((Expr.HasLabels) test).labels().required()));
      }
    }
    return labels.stream().distinct().toList();
  }

  /** Gives Cypher the text from where dge left off. */
  private void leave(int to, String ending, List<String> outputs) {
    String text = body.substring(leftFrom, to);
    parts.add(new Division.InCypher(text.strip(), options + feed + text + ending, outputs));
  }

  private int leading() {
    int count = 0;
    while (count < clauses.size()
        && clauses.get(count).is("Match")
        && !clauses.get(count).flag("optional")) {
      count++;
    }
    return count;
  }

  private int offset(int place) {
    return place == clauses.size() ? body.length() : place == 0 ? 0 : places.get(place).start();
  }

  private String quote(int place) {
    String text = body.substring(offset(place), offset(place + 1)).strip().replaceAll("\\s+", " ");
    return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "…";
  }

  private static String sentence(String words) {
    return (words.startsWith("dge")
            ? words
            : Character.toUpperCase(words.charAt(0)) + words.substring(1))
        + ".";
  }
}
