package org.dge.internal.query.step;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Seek;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * How one hop gets its entries: from which lists, and within which range of them.
 *
 * @param tests the conditions that the range does not settle
 * @param key what the range is sorted by, if anything
 */
public record Access(
    Cursor cursor, @Nullable Seek seek, List<Expr> tests, Expr.@Nullable Property key) {
  /**
   * One hop to plan.
   *
   * @param node the symbol of the node that it leads to, or null if that is bound
   */
  public record Request(
      Link.Hop hop,
      Symbol relationship,
      @Nullable Symbol node,
      List<Expr> conditions,
      boolean seeks) {
    List<Symbol> own() {
      return node == null ? List.of(relationship) : List.of(relationship, node);
    }
  }

  /** The one property through which a comparison reads these symbols, or null. */
  public static Expr.@Nullable Property keyOf(Expr condition, Collection<Symbol> symbols) {
    if (!condition.is(Fn.LESS) && !condition.is(Fn.AT_MOST) && !condition.is(Fn.EQUAL)) {
      return null;
    }
    Expr key =
        Exprs.parts(condition)
            .filter(
                part ->
                    part instanceof Expr.Property property
                        && property.owner() instanceof Expr.Ref ref
                        && symbols.contains(ref.symbol()))
            .findFirst()
            .orElse(null);
    return key == null
            || Exprs.isCostly(condition)
            || Exprs.readsAny(
                Exprs.replace(condition, part -> part.equals(key) ? Exprs.NULL : null), symbols)
        ? null
        : (Expr.Property) key;
  }

  /** Binds the hop's symbols. {@code narrowing} may drop entries from the lists that it chooses. */
  public static Access plan(
      Request request, UnaryOperator<Adjacency> narrowing, Compiler compiler, Choices choices) {
    Dataset data = compiler.data;
    Expr.Property key =
        request.seeks && choices.allows(Joining.SEEKS) ? bestKey(request, compiler) : null;
    Adjacency adjacency =
        narrowing.apply(
            key == null
                ? data.adjacency(request.hop)
                : data.sorted(
                    request.hop,
                    key.key(),
                    !key.owner().equals(request.relationship.ref()),
                    request.node == null));
    Cursor cursor =
        new Cursor(
            adjacency,
            compiler.declare(request.relationship, Type.RELATIONSHIP),
            request.node == null ? new Cell() : compiler.declare(request.node, Type.NODE),
            new Cursor.Indexing(
                choices.allows(Joining.RANGE_INDEXES),
                choices.tuning().forced(),
                () -> choices.note(Joining.RANGE_INDEXES)));
    if (key == null) {
      return new Access(cursor, null, request.conditions, null);
    }
    List<Seek.Bound> bounds = new ArrayList<>();
    List<Expr> tests = new ArrayList<>();
    for (Expr condition : request.conditions) {
      List<Seek.Bound> own =
          key.equals(keyOf(condition, request.own()))
              ? bounds(condition, key, compiler)
              : List.of();
      bounds.addAll(own);
      tests.addAll(own.isEmpty() ? List.of(condition) : List.of());
    }
    choices.note(Joining.SEEKS);
    return new Access(
        cursor, new Seek(cursor, bounds, compiler.compile(key).type() == Type.FLOAT), tests, key);
  }

  public String description() {
    return key == null ? "" : ", in a range of " + key;
  }

  /**
   * The key with the most bounds, above all those that move with the row. Two inequalities go
   * before one equality, since a sieve can take one condition that is left at any width, but not
   * two.
   */
  private static Expr.@Nullable Property bestKey(Request request, Compiler outer) {
    Compiler trial = outer.fork();
    trial.declare(request.relationship, Type.RELATIONSHIP);
    if (request.node != null) {
      trial.declare(request.node, Type.NODE);
    }
    Map<Expr.Property, Integer> scores = new LinkedHashMap<>();
    for (Expr condition : request.conditions) {
      Expr.Property key = keyOf(condition, request.own());
      Code value = key == null ? null : trial.compile(key);
      if (key != null && value != null && (value.type().isExact() || value.type() == Type.FLOAT)) {
        int count = bounds(condition, key, trial).size();
        Set<Symbol> others = Exprs.reads(condition);
        request.own().forEach(others::remove);
        boolean varies = !outer.cells(others.stream().map(Symbol::ref).toList()).isEmpty();
        scores.merge(
            key,
            count * ((value.type().isExact() ? 6 : 4) * (varies ? 16 : 1) + (count == 1 ? 1 : 0)),
            Integer::sum);
      }
    }
    return scores.entrySet().stream()
        .filter(score -> score.getValue() > 0)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  private static List<Seek.Bound> bounds(Expr condition, Expr key, Compiler compiler) {
    Expr left = condition.operand(0);
    Expr right = condition.operand(1);
    if (condition.is(Fn.EQUAL)) {
      List<Seek.Bound> both =
          Stream.of(Fn.AT_MOST.of(left, right), Fn.AT_MOST.of(right, left))
              .flatMap(half -> bounds(half, key, compiler).stream())
              .filter(bound -> bound.limit() != null)
              .toList();
      return both.size() == 2 && compiler.compile(key).type().isExact() ? both : List.of();
    }
    int slope = Slopes.ofCondition(condition, key, compiler);
    if (slope == Slopes.UNKNOWN) {
      return List.of();
    }
    boolean isLeft = Exprs.has(left, key::equals);
    Code limit = limit(isLeft ? left : right, isLeft ? right : left, key, compiler);
    return List.of(
        new Seek.Bound(
            slope > 0,
            condition.is(Fn.AT_MOST),
            limit == null ? null : limit.bits(),
            compiler.test(condition)));
  }

  /** The key's value at which the side equals the other, if that can be computed exactly. */
  private static @Nullable Code limit(Expr side, Expr other, Expr key, Compiler compiler) {
    Type type = compiler.compile(key).type();
    Code limit = compiler.compile(other);
    if (side.equals(key) || limit.type() != type) {
      return limit.type() == type ? limit : null;
    } else if (!type.isExact()
        || compiler.compile(side).type() != type
        || (!side.is(Fn.ADD) && !side.is(Fn.SUBTRACT))) {
      return null;
    }
    boolean isLeft = Exprs.has(side.operand(0), key::equals);
    Expr term = side.operand(isLeft ? 1 : 0);
    Expr moved =
        side.is(Fn.ADD)
            ? Fn.SUBTRACT.of(other, term)
            : isLeft ? Fn.ADD.of(other, term) : Fn.SUBTRACT.of(term, other);
    return Exprs.has(term, key::equals) || compiler.compile(moved).facts().mayFail()
        ? null
        : limit(side.operand(isLeft ? 0 : 1), moved, key, compiler);
  }
}
