package org.dge.internal.cypher.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.dge.internal.cypher.syntax.Declined;
import org.dge.internal.cypher.syntax.ServerParser;
import org.dge.internal.cypher.syntax.Syntax;
import org.dge.internal.pattern.GraphNames;
import org.jspecify.annotations.Nullable;

/**
 * What an expression that stays with Cypher names, as the server's parser reads it. A part of the
 * tree that dge does not know is searched all the same, so no variable, function or clause is
 * missed.
 *
 * @param declared the names that its subqueries and pattern comprehensions would take for variables
 *     of their own, if they were not in scope
 * @param functions in lower case
 * @param clauses the kinds of those in its subqueries
 * @param aggregates whether it has an aggregate outside its subqueries
 * @param hasGrouping whether one of its subqueries may have an aggregate
 * @param isPattern whether it is a bare pattern, which Cypher takes only as a test
 * @param failure why the parser could not read it, or null. Then nothing else is known.
 */
public record Mentions(
    List<Use> variables,
    Set<String> declared,
    Set<String> functions,
    Set<String> clauses,
    GraphNames graphNames,
    boolean aggregates,
    boolean hasGrouping,
    boolean isPattern,
    @Nullable String failure) {
  /** The kind of a clause that is a MATCH with more than a pattern and its WHERE. */
  private static final String SEARCH = "Search";

  public static final String OPTIONAL_MATCH = "OptionalMatch";

  private static final String BEFORE = "RETURN (";
  private static final String BETWEEN = ") AS ";
  private static final Set<String> LOOPS = Set.of("ExtractScope", "FilterScope", "ReduceScope");

  /**
   * One place where a variable's name stands.
   *
   * @param key the property that is read of it there, if any
   * @param isLoops whether it is the variable of a loop within the expression
   * @param isKey whether its name is a key too, as in a map projection
   */
  public record Use(
      String name, int offset, @Nullable String key, boolean isLoops, boolean isKey) {}

  /** {@code version} is Cypher's, such as "5". */
  public static Mentions ofExpression(String text, String version) {
    try {
      ServerParser.Parsed parsed = ServerParser.parseAny(BEFORE + text + BETWEEN + "x", version);
      List<Syntax> clauses = parsed.query().list("clauses");
      List<Syntax> items = clauses.get(0).get("returnItems").list("items");
      // Text that closes the bracket, or hides what follows it, is no one expression.
      if (clauses.size() != 1
          || items.size() != 1
          || parsed.offset(items.get(0).get("variable"))
              != BEFORE.length() + text.length() + BETWEEN.length()) {
        throw new Declined("it is not one expression");
      }
      return new Search(parsed, BEFORE.length()).of(items.get(0).get("expression"));
    } catch (Declined declined) {
      return unread(declined);
    }
  }

  /** For a whole statement, whose own kind counts among its clauses. */
  public static Mentions ofStatement(String text, String version) {
    try {
      ServerParser.Parsed parsed = ServerParser.parseAny(text, version);
      Search search = new Search(parsed, 0);
      search.clauses.add(parsed.query().kind());
      return search.of(parsed.query());
    } catch (Declined declined) {
      return unread(declined);
    }
  }

  private static Mentions unread(Declined declined) {
    return new Mentions(
        List.of(),
        Set.of(),
        Set.of(),
        Set.of(),
        new GraphNames(),
        false,
        false,
        false,
        declined.reason());
  }

  /** Whether two evaluations can differ. Any function may, unless it is known not to. */
  public boolean isVolatile() {
    return failure != null || !functions.stream().allMatch(ServerFunctions::isStable);
  }

  /** The functions that are not Neo4j's own. */
  public List<String> userDefinedFunctions() {
    return functions.stream().filter(name -> !ServerFunctions.isBuiltIn(name)).toList();
  }

  /** One pass over a tree. */
  private static final class Search {
    private final ServerParser.Parsed parsed;
    private final int start;
    private final List<Use> variables = new ArrayList<>();
    private final Set<String> declared = new HashSet<>();
    private final Set<String> functions = new LinkedHashSet<>();
    private final Set<String> clauses = new LinkedHashSet<>();
    private final List<String> loopVariables = new ArrayList<>();
    private final GraphNames graphNames = new GraphNames();
    private final Set<String> elements = new HashSet<>();
    private int subqueries;
    private boolean declares = true;
    private boolean aggregates;
    private boolean hasGrouping;

    Search(ServerParser.Parsed parsed, int start) {
      this.parsed = parsed;
      this.start = start;
    }

    Mentions of(Syntax root) {
      try {
        visit(root, root, "");
      } catch (StackOverflowError tooDeep) {
        throw new Declined("it is too deeply nested");
      }
      for (Use use : variables) {
        if (use.key != null && !use.isLoops && elements.contains(use.name)) {
          graphNames.keys().add(use.key);
        }
      }
      return new Mentions(
          variables,
          declared,
          functions,
          clauses,
          graphNames,
          aggregates,
          hasGrouping,
          root.is("PatternExpression"),
          null);
    }

    private void visit(Object value, Syntax parent, String field) {
      if (value instanceof List<?> members) {
        members.forEach(member -> visit(member, parent, field));
      } else if (value instanceof Syntax node && node.is("Variable")) {
        note(node, parent, field);
      } else if (value instanceof Syntax node) {
        if (field.equals("clauses")) {
          clauses.add(kindOfClause(node));
        }
        visitParts(node);
      }
    }

    private void visitParts(Syntax node) {
      String function = node.is("FunctionInvocation") ? nameOf(node.get("functionName")) : null;
      if (function != null) {
        functions.add(function);
      }
      boolean isAggregate =
          node.is("CountStar") || (function != null && ServerFunctions.isAggregate(function));
      aggregates |= subqueries == 0 && isAggregate;
      hasGrouping |=
          subqueries > 0
              && (isAggregate || (function != null && !ServerFunctions.isBuiltIn(function)));
      noteGraphNames(node);
      int outerLoops = loopVariables.size();
      for (String field : List.of("variable", "accumulator")) {
        if (LOOPS.contains(node.kind()) && node.find(field) != null) {
          loopVariables.add(node.name(field));
        }
      }
      int opened = node.find("query") == null ? 0 : 1;
      boolean outerDeclares = declares;
      subqueries += opened;
      declares = opened > 0 || (declares && !node.is("PatternExpression"));
      node.fields().forEach((field, part) -> visit(part, node, field));
      declares = outerDeclares;
      subqueries -= opened;
      loopVariables.subList(outerLoops, loopVariables.size()).clear();
    }

    private void noteGraphNames(Syntax node) {
      switch (node.kind()) {
        case "LabelName" -> graphNames.labels().add(node.text("name"));
        case "RelTypeName" -> graphNames.types().add(node.text("name"));
        case "LabelOrRelTypeName" -> graphNames.labelsOrTypes().add(node.text("name"));
        case "NodePattern", "RelationshipPattern" -> {
          if (node.find("variable") != null) {
            elements.add(node.name("variable"));
          }
          Syntax map = node.find("properties");
          if (map != null && map.is("MapExpression")) {
            map.list("items").forEach(item -> graphNames.keys().add(item.name("_1")));
          }
        }
        default -> {}
      }
    }

    private void note(Syntax variable, Syntax parent, String field) {
      String name = variable.text("name");
      boolean isLoops = loopVariables.contains(name);
      if (declares && !isLoops && (field.equals("variable") || field.equals("namedPath"))) {
        declared.add(name);
      }
      variables.add(
          new Use(
              name,
              parsed.offset(variable) - start,
              parent.is("Property") ? parent.name("propertyKey") : null,
              isLoops,
              parent.is("VariableSelector")));
    }

    private static String kindOfClause(Syntax clause) {
      if (!clause.is("Match")) {
        return clause.kind();
      }
      return clause.fields().containsKey("search")
          ? SEARCH
          : clause.flag("optional") ? OPTIONAL_MATCH : clause.kind();
    }

    private static String nameOf(Syntax function) {
      StringBuilder name = new StringBuilder();
      if (!(function.get("namespace").fields().get("parts") instanceof List<?> parts)) {
        throw new Declined("the server's names of functions have an unknown form");
      }
      parts.forEach(part -> name.append(part).append('.'));
      return (name + function.text("name")).toLowerCase(Locale.ROOT);
    }
  }
}
