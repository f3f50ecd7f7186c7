package org.dge.internal.query;

import java.util.Arrays;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.dge.internal.expression.MatchValue;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Variant;
import org.dge.internal.run.Part;
import org.neo4j.values.AnyValue;

/** What a query reads of one variant's matches, compiled. */
final class Reader {
  final Variant variant;
  final MatchValue[] handed;
  final MatchValue[] sortKeys;
  final MatchValue[] filters;
  final Argument[] keys;
  final Argument[] arguments;

  /** Whether it reads lists or paths, which only a whole match has. */
  final boolean readsWhole;

  /**
   * An expression, and the {@link KeyCodes} of its values. If those are nodes, they lie below
   * {@code nodeRange}, which is otherwise zero.
   */
  record Argument(
      MatchValue value, ToLongFunction<Binding> code, boolean isNeverNull, int nodeRange) {}

  /** It is for about so many matches, and so many rows that go to Cypher. */
  Reader(Part part, double rows, KeyCodes codes) {
    this.variant = part.variant();
    this.readsWhole = part.wanted().use() == Wanted.Use.ROWS;
    this.keys = arguments(Pattern.Column.KEYS, part.cost(), codes);
    this.arguments = arguments(Pattern.Column.ARGUMENTS, part.cost(), codes);
    this.sortKeys = values(Pattern.Column.SORT_KEYS, part.cost());
    this.filters = values(Pattern.Column.FILTERS, part.cost());
    this.handed = values(Pattern.Column.HANDED, Math.min(rows, part.cost()));
  }

  boolean needsLoading() {
    return Stream.concat(
            Stream.of(handed, sortKeys, filters).flatMap(Arrays::stream),
            Stream.of(keys, arguments).flatMap(Arrays::stream).map(Argument::value))
        .anyMatch(MatchValue::needsLoading);
  }

  /** The row that Cypher gets. */
  AnyValue[] row(Binding match, AnyValue[] aggregates) {
    AnyValue[] row = new AnyValue[handed.length + aggregates.length];
    Arrays.setAll(
        row,
        place ->
            place < handed.length ? handed[place].of(match) : aggregates[place - handed.length]);
    return row;
  }

  private MatchValue[] values(Pattern.Column column, double matches) {
    return variant.pattern().values(column).stream()
        .map(expr -> variant.conditions().value(expr, matches))
        .toArray(MatchValue[]::new);
  }

  private Argument[] arguments(Pattern.Column column, double matches, KeyCodes codes) {
    return Arrays.stream(values(column, matches))
        .map(
            value ->
                new Argument(
                    value,
                    codes.of(value, variant.problem().layout(), variant.conditions()),
                    value.expr().equals(Expr.Constant.TRUE)
                        || value.expr() instanceof Expr.Variable,
                    Stream.ofNullable(codes.numbered(value)).anyMatch(Element::isNode)
                        ? variant.request().graph().nodeRange()
                        : 0))
        .toArray(Argument[]::new);
  }
}
