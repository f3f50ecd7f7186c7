package org.dge.internal.resolve;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Spelling;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/**
 * The elements that a call gives: in {@code bind}, the only ones that a variable may take, and in
 * {@code touching}.
 */
public final class Bindings {
  private final Map<String, Elements> nodes = new HashMap<>();
  private final Map<String, Elements> relationships = new HashMap<>();
  private final @Nullable Elements touching;

  public Bindings(Options options, Pattern pattern, Caller caller, Meter meter) {
    options
        .bind()
        .foreach(
            (key, value) -> {
              boolean isNode = relationship(key, pattern) == null;
              if (isNode) {
                requireSingleNode("`bind`", key, pattern);
              }
              (isNode ? nodes : relationships)
                  .put(
                      key,
                      new Elements(
                          value,
                          isNode ? Elements.Kind.NODES : Elements.Kind.RELATIONSHIPS,
                          "`bind` must give `" + key + "`",
                          caller,
                          meter));
            });
    AnyValue given = options.touching();
    this.touching =
        given == null
            ? null
            : new Elements(given, Elements.Kind.BOTH, "`touching` must be", caller, meter);
  }

  /** Throws unless the key stands for one node of each match. */
  public static void requireSingleNode(String argument, String key, Pattern pattern) {
    Set<String> keys = pattern.vertexByKey().keySet();
    if (!keys.contains(key)) {
      boolean isList =
          pattern.outputs().stream()
              .anyMatch(
                  output ->
                      output.column() != Pattern.OutputKind.PATHS
                          && output.key().equals(key)
                          && !(output.value() instanceof Expr.Variable));
      throw new DgeException(
          argument
              + " names `"
              + key
              + "`, which is "
              + (isList
                  ? "a list. Name a variable outside the repeated parts."
                  : "not a node of the pattern." + Spelling.suggestion(key, keys)));
    }
  }

  /** Null without the option. */
  public @Nullable Elements touching() {
    return touching;
  }

  /** All that is given. */
  public List<Elements> all() {
    return Stream.of(
            nodes.values().stream(), relationships.values().stream(), Stream.ofNullable(touching))
        .flatMap(given -> given)
        .toList();
  }

  /** The pattern with a condition for each bound relationship. */
  public Pattern restrict(Pattern pattern) {
    if (relationships.isEmpty()) {
      return pattern;
    }
    List<Expr> conditions = new ArrayList<>(pattern.conditions());
    relationships.forEach(
        (key, given) ->
            conditions.add(
                Expr.of(
                    Operator.IN,
                    Builtin.ID.of(
                        List.of(new Expr.Variable(requireNonNull(relationship(key, pattern))))),
                    Expr.constant(
                        Values.longArray(
                            given.relationships().keySet().longStream().sorted().toArray())))));
    return pattern.with(pattern.nodes(), conditions, pattern.outputs());
  }

  /**
   * The ids for each vertex that is bound, or at an end of a bound relationship, in the pattern or
   * one of its variants.
   */
  Map<Integer, LongSet> on(Pattern pattern) {
    Map<Integer, LongSet> bound = new HashMap<>();
    nodes.forEach(
        (key, given) ->
            bound.merge(
                requireNonNull(pattern.vertexByKey().get(key)), given.nodes(), Bindings::common));
    relationships.forEach(
        (key, given) -> {
          Pattern.Relationship link =
              pattern.relationship(requireNonNull(relationship(key, pattern)));
          LongSet starts = new LongOpenHashSet();
          LongSet ends = link.directed() ? new LongOpenHashSet() : starts;
          given
              .relationships()
              .values()
              .forEach(
                  one -> {
                    starts.add(one.start());
                    ends.add(one.end());
                  });
          bound.merge(link.start(), starts, Bindings::common);
          bound.merge(link.end(), ends, Bindings::common);
        });
    return bound;
  }

  private static LongSet common(LongSet first, LongSet second) {
    LongSet common = new LongOpenHashSet(first);
    common.retainAll(second);
    return common;
  }

  private static @Nullable Element relationship(String key, Pattern pattern) {
    for (Pattern.Output output : pattern.outputs()) {
      if (output.column() == Pattern.OutputKind.RELATIONSHIPS
          && output.key().equals(key)
          && output.value() instanceof Expr.Variable variable
          && !pattern.vertexByKey().containsKey(key)) {
        return variable.element();
      }
    }
    return null;
  }
}
