package org.dge.internal.expression;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dge.internal.control.DgeException;
import org.dge.internal.expression.compile.CypherFailure;
import org.dge.internal.expression.compile.Delegate;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.evaluate.Operations;
import org.dge.internal.pattern.Expr;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.ListValue;

/**
 * A condition on several elements that only Cypher can evaluate. It tests whole matches, in
 * batches.
 */
final class LateCondition {
  private static final int MOST_REMEMBERED = 1 << 12;
  private static final int BYTES_PER_ANSWER = 192;

  private final Expr expr;
  private final List<Element> elements;
  private final Layout layout;
  private final Delegate delegate;
  private final boolean remembers;
  private final Map<ListValue, Boolean> answers = new HashMap<>();

  LateCondition(Environment environment, Expr expr) {
    this.expr = expr;
    this.elements = List.copyOf(expr.elements());
    this.layout = environment.layout();
    this.delegate = new Delegate(environment, List.of(expr), null);
    this.remembers = !expr.isRandom() && !expr.readsLists();
    environment.meter().reserve(remembers ? (long) MOST_REMEMBERED * BYTES_PER_ANSWER : 0);
  }

  Expr expr() {
    return expr;
  }

  void validate() {
    delegate.validate();
  }

  /**
   * Takes the matches that fail out of {@code passing}. An error counts only on a match that no
   * other condition rejects.
   */
  static void testAll(List<LateCondition> conditions, List<Binding> matches, BitSet passing) {
    List<LateCondition> failed =
        conditions.stream()
            .filter(condition -> condition.attempt(matches, passing) != null)
            .toList();
    for (int next = passing.nextSetBit(0);
        next >= 0 && !failed.isEmpty();
        next = passing.nextSetBit(next + 1)) {
      BitSet alone = new BitSet();
      alone.set(next);
      List<DgeException> errors =
          failed.stream()
              .map(condition -> condition.attempt(matches, alone))
              .filter(Objects::nonNull)
              .toList();
      if (alone.isEmpty()) {
        passing.clear(next);
      } else if (!errors.isEmpty()) {
        throw errors.get(0);
      }
    }
  }

  private @Nullable DgeException attempt(List<Binding> matches, BitSet passing) {
    try {
      test(matches, passing);
      return null;
    } catch (CypherFailure failure) {
      return failure.error;
    }
  }

  private void test(List<Binding> matches, BitSet passing) {
    if (answers.size() > MOST_REMEMBERED) {
      answers.clear();
    }
    List<ListValue> asked = new ArrayList<>();
    Object2IntMap<ListValue> placeOf = new Object2IntOpenHashMap<>();
    IntArrayList askers = new IntArrayList();

    for (int next = passing.nextSetBit(0); next >= 0; next = passing.nextSetBit(next + 1)) {
      int match = next;
      passing.set(
          match,
          layout.holdsThroughout(
              elements,
              matches.get(match),
              binding -> {
                ListValue tuple = delegate.tuple(binding);
                Boolean known = answers.get(tuple);
                if (known == null) {
                  int place =
                      remembers
                          ? placeOf.computeIfAbsent(tuple, unused -> asked.size())
                          : asked.size();
                  if (place == asked.size()) {
                    asked.add(tuple);
                  }
                  askers.add(match);
                  askers.add(place);
                }
                return known == null || known;
              }));
    }
    AnyValue[] values = delegate.evaluate(asked);
    for (int i = 0; i < askers.size(); i += 2) {
      if (!Operations.isTrue(values[askers.getInt(i + 1)])) {
        passing.clear(askers.getInt(i));
      }
    }
    placeOf.forEach((tuple, place) -> answers.put(tuple, Operations.isTrue(values[place])));
  }
}
