package org.dge.internal.pattern.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Conjuncts;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Head;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.Summary;
import org.jspecify.annotations.Nullable;

/**
 * Reads the WITH or RETURN that groups or cuts a query's matches. Cypher still runs it, on one row
 * for each group, in which each aggregate has become the {@code max} of its finished value.
 */
final class Projection {
  private static final int MOST_AGGREGATES = 64;

  private final Tokens tokens;
  private final TextPattern reader;
  private final Context context;
  private final List<Pattern.Output> outputs = new ArrayList<>();
  private final List<Pattern> optionals = new ArrayList<>();
  private final Map<String, Integer> optionalOf = new HashMap<>();
  private final List<Summary.Aggregate> aggregates = new ArrayList<>();

  /** The aggregate of each call, by its first token, in order. */
  private final SortedMap<Integer, Integer> calls = new TreeMap<>();

  Projection(Tokens tokens, TextPattern reader) {
    this.tokens = tokens;
    this.reader = reader;
    this.context = reader.context;
  }

  /** The variables that some tokens may read. */
  static List<String> mentioned(Tokens tokens, int from, int to, Context context) {
    Set<String> names = new TreeSet<>();
    for (int token = from; token < to; token++) {
      if (tokens.is(token, "*")
          && (tokens.isAny(token - 1, List.of("WITH", "RETURN", "DISTINCT"))
              || (tokens.is(token - 1, "(") && tokens.is(token - 2, "CALL")))) {
        names.addAll(context.variables().keySet());
      } else if (!tokens.isOneOf(token - 1, ".$") && context.variable(token) != null) {
        names.add(tokens.name(token));
      }
    }
    return List.copyOf(names);
  }

  void addOptional(Expr root, Pattern tree, Set<String> names) {
    names.forEach(name -> optionalOf.put(name, optionals.size()));
    optionals.add(tree);
    outputs.add(new Pattern.Output(Pattern.Column.ROOTS, "", root));
  }

  boolean mentionsOptional(int from, int to) {
    return IntStream.range(from, to)
        .anyMatch(
            token ->
                tokens.isName(token)
                    && !tokens.isOneOf(token - 1, ".$")
                    && optionalOf.containsKey(tokens.name(token)));
  }

  /** {@code end} is the first token that dge does not take as it stands. */
  Head head(int end, String rest, List<String> handed, @Nullable Summary summary) {
    handed.forEach(
        name -> output(Pattern.Column.HANDED, name, requireNonNull(context.variables().get(name))));
    Pattern pattern = reader.builder.build();
    return new Head(
        pattern.with(pattern.nodes(), pattern.conditions(), List.copyOf(outputs)),
        handed,
        tokens.slice(0, end),
        rest,
        summary);
  }

  /** Null if it neither groups nor cuts. Throws on any doubt. */
  @Nullable Head read(List<Clause> clauses) {
    Clause list = clauses.get(0);
    boolean distinct = tokens.is(list.from(), "DISTINCT");
    List<Item> items = Item.all(tokens, list.from() + (distinct ? 1 : 0), list.to());
    Map<String, Clause> parts = new HashMap<>();
    int next = 1;
    for (String keyword : List.of("ORDER BY", "SKIP", "OFFSET", "LIMIT", "WHERE")) {
      if (next < clauses.size() && clauses.get(next).keyword().equals(keyword)) {
        parts.put(keyword, clauses.get(next++));
      }
    }
    int end = clauses.get(next - 1).to();
    Item whole = new Item(list.from(), end, null);
    if (whole.isObscure(tokens)
        || items.stream().anyMatch(item -> item.isStar(tokens))
        || !clauses.subList(0, next).stream().allMatch(Clause::isClear)) {
      return null;
    }
    boolean aggregating = items.stream().anyMatch(item -> item.aggregates(tokens).length > 0);
    if (!aggregating && !distinct) {
      Summary top = optionals.isEmpty() ? summary(false, items, parts) : null;
      return top == null || top.descending().isEmpty()
          ? null
          : head(
              end,
              tokens.slice(list.start(), tokens.size()),
              mentioned(tokens, list.from(), end, context),
              top);
    }
    if (!readGroups(items, whole)) {
      return withoutRepeats(list, whole);
    }
    Set<String> handed = new TreeSet<>();
    items.stream()
        .filter(item -> item.aggregates(tokens).length == 0)
        .forEach(item -> handed.addAll(mentioned(tokens, item.from(), item.to(), context)));
    // Equal groups of a list that is DISTINCT as well would take places among the first.
    return head(
        end,
        rewritten(list.start()),
        List.copyOf(handed),
        summary(true, items, distinct && aggregating ? Map.of() : parts));
  }

  /** Returns whether dge can compute every key and aggregate. */
  private boolean readGroups(List<Item> items, Item whole) {
    List<Pattern.Output> found = new ArrayList<>();
    for (Item item : items) {
      if (item.aggregates(tokens).length == 0) {
        found.add(
            new Pattern.Output(
                Pattern.Column.KEYS, "", ExprParser.parse(context, item.from(), item.to())));
      }
    }
    for (int call : whole.aggregates(tokens)) {
      int same =
          calls.keySet().stream()
              .filter(earlier -> isSameCall(earlier, call))
              .findFirst()
              .orElse(-1);
      if (call >= items.get(items.size() - 1).to()) {
        if (same < 0) {
          return false;
        }
        calls.put(call, calls.get(same));
      } else if (aggregates.size() == MOST_AGGREGATES || !readAggregate(call, found)) {
        return false;
      }
    }
    return found.stream().noneMatch(output -> output.value().has(Expr.Foreign.class::isInstance))
        && outputs.addAll(found);
  }

  private boolean readAggregate(int call, List<Pattern.Output> found) {
    boolean distinct = tokens.is(call + 2, "DISTINCT") && !tokens.isOneOf(call + 3, ").");
    int from = call + (distinct ? 3 : 2);
    int to = tokens.closer(call + 1);
    Summary.Kind kind =
        switch (tokens.name(call).toLowerCase(Locale.ROOT)) {
          case "count" -> distinct ? Summary.Kind.COUNT_DISTINCT : Summary.Kind.COUNT;
          case "sum" -> distinct ? null : Summary.Kind.SUM;
          case "avg" -> distinct ? null : Summary.Kind.AVG;
          case "min" -> Summary.Kind.MIN;
          case "max" -> Summary.Kind.MAX;
          default -> null;
        };
    if (kind == null) {
      return false;
    }
    boolean countsOne = kind == Summary.Kind.COUNT && to - from == 1;
    int optional =
        countsOne && tokens.isName(from) ? optionalOf.getOrDefault(tokens.name(from), -1) : -1;
    Expr argument =
        optional >= 0 || (countsOne && tokens.is(from, "*"))
            ? Expr.Constant.TRUE
            : ExprParser.parse(context, from, to);
    boolean isNeverNull =
        argument instanceof Expr.Variable
            || argument instanceof Expr.Group
            || argument instanceof Expr.Path;
    found.add(
        new Pattern.Output(
            Pattern.Column.ARGUMENTS,
            "",
            kind == Summary.Kind.COUNT && isNeverNull ? Expr.Constant.TRUE : argument));
    calls.put(call, aggregates.size());
    return aggregates.add(new Summary.Aggregate(kind, optional));
  }

  private boolean isSameCall(int one, int other) {
    int length = tokens.closer(one + 1) - one;
    return tokens.closer(other + 1) - other == length
        && tokens.is(other, tokens.text(one))
        && IntStream.range(1, length)
            .allMatch(place -> tokens.text(one + place).equals(tokens.text(other + place)));
  }

  /** If no repeat of a row matters, Cypher needs each combination of the variables once. */
  private @Nullable Head withoutRepeats(Clause list, Item whole) {
    if (!optionals.isEmpty()
        || !Arrays.stream(whole.aggregates(tokens))
            .allMatch(
                call ->
                    (tokens.is(call + 2, "DISTINCT") && !tokens.isOneOf(call + 3, ")."))
                        || tokens.is(call, "min")
                        || tokens.is(call, "max"))) {
      return null;
    }
    List<String> handed = mentioned(tokens, list.from(), whole.to(), context);
    if (handed.isEmpty() || handed.stream().anyMatch(context.aliases().texts::containsKey)) {
      return null;
    }
    handed.forEach(
        name -> output(Pattern.Column.KEYS, name, requireNonNull(context.variables().get(name))));
    return head(
        list.start(),
        tokens.slice(list.start(), tokens.size()),
        handed,
        new Summary(true, List.of(), List.of(), Summary.ALL, List.of()));
  }

  /** What it cannot follow of the order or the filter is left to Cypher alone. */
  private Summary summary(boolean groups, List<Item> items, Map<String, Clause> parts) {
    Clause order = parts.get("ORDER BY");
    Clause where = parts.get("WHERE");
    long skipped = number(parts.getOrDefault("SKIP", parts.get("OFFSET")), 0);
    long limit = number(parts.get("LIMIT"), Summary.ALL);
    long kept =
        skipped == Summary.ALL || limit == Summary.ALL ? Summary.ALL : Math.max(1, skipped + limit);
    List<Boolean> descending = new ArrayList<>();
    List<Expr> keys = new ArrayList<>();
    for (Item key :
        order == null || kept == Summary.ALL
            ? List.<Item>of()
            : Item.all(tokens, order.from(), order.to())) {
      boolean hasWay =
          key.to() - key.from() > 1
              && tokens.isFreeName(key.to() - 1)
              && tokens.isAny(key.to() - 1, List.of("ASC", "ASCENDING", "DESC", "DESCENDING"));
      descending.add(hasWay && tokens.isAny(key.to() - 1, List.of("DESC", "DESCENDING")));
      keys.add(afterwards(key.from(), key.to() - (hasWay ? 1 : 0), items));
    }
    if (keys.stream().anyMatch(key -> key.has(Expr.Foreign.class::isInstance))) {
      descending.clear();
      kept = Summary.ALL;
    } else {
      keys.forEach(key -> output(Pattern.Column.SORT_KEYS, "", key));
    }
    if (where != null && parts.keySet().stream().allMatch(List.of("ORDER BY", "WHERE")::contains)) {
      Conjuncts.of(afterwards(where.from(), where.to(), items)).stream()
          .filter(test -> !test.has(Expr.Foreign.class::isInstance))
          .forEach(test -> output(Pattern.Column.FILTERS, "", test));
    }
    return new Summary(groups, List.copyOf(aggregates), descending, kept, List.copyOf(optionals));
  }

  /**
   * An expression in which the items' names are in scope. It has text for Cypher if there is any
   * doubt.
   */
  private Expr afterwards(int from, int to, List<Item> items) {
    Aliases aliases = new Aliases();
    aliases.texts.putAll(context.aliases().texts);
    calls.forEach(
        (call, aggregate) ->
            aliases.aggregates.put(call, new Expr.Local(Summary.variable(aggregate), aggregate)));
    Context before =
        new Context(
            tokens, context.variables(), aggregates.size(), context.parameters(), null, aliases);
    Map<String, Expr> scope = new HashMap<>(context.variables());
    Expr doubt = new Expr.Foreign("", "", List.of(), List.of(), false, tokens.position(from), null);
    for (Item item : items) {
      String name = item.name();
      if (name != null
          && IntStream.range(from, to)
              .anyMatch(
                  token ->
                      tokens.isName(token)
                          && !tokens.isOneOf(token - 1, ".$")
                          && tokens.name(token).equals(name))) {
        Expr value = ExprParser.parse(before, item.from(), item.to());
        if (to - from == 1
            && items.stream()
                .noneMatch(
                    other ->
                        !other.equals(item)
                            && other.to() - other.from() == 1
                            && tokens.text(other.from()).equals(tokens.text(from)))) {
          return value;
        }
        // Cypher's rules for a name that hides another are not simple, and loops would share
        // levels.
        if ((scope.containsKey(name) && !value.equals(scope.get(name)))
            || value.has(
                part ->
                    part instanceof Expr.Operation loop && loop.operator().localPosition() >= 0)) {
          return doubt;
        }
        scope.put(name, value);
      }
    }
    return ExprParser.parse(
        new Context(tokens, scope, aggregates.size(), context.parameters(), null, aliases),
        from,
        to);
  }

  /** {@link Summary#ALL} unless it is a modest literal or parameter. */
  private long number(@Nullable Clause clause, long absent) {
    Long number =
        clause == null
            ? Long.valueOf(absent)
            : ExprParser.parse(context, clause.from(), clause.to()).asInteger();
    return number == null || number < 0 || number > Integer.MAX_VALUE ? Summary.ALL : number;
  }

  private String rewritten(int start) {
    StringBuilder text = new StringBuilder();
    int from = start;
    for (Map.Entry<Integer, Integer> call : calls.entrySet()) {
      text.append(tokens.slice(from, call.getKey()))
          .append(" max(")
          .append(CypherText.name(Summary.variable(call.getValue())))
          .append(") ");
      from = tokens.after(call.getKey() + 1);
    }
    return text + tokens.slice(from, tokens.size());
  }

  private void output(Pattern.Column column, String name, Expr value) {
    if (value.has(Expr.Foreign.class::isInstance)) {
      throw new DgeException("Only Cypher can evaluate `" + name + "`.");
    }
    outputs.add(new Pattern.Output(column, name, value));
  }
}
