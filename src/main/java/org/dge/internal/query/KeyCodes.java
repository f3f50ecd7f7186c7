package org.dge.internal.query;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.StreamSupport;
import org.dge.internal.column.Column;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.Conditions;
import org.dge.internal.expression.MatchValue;
import org.dge.internal.pattern.Expr;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NoValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.virtual.MapValue;

/**
 * Numbers values so that those which Cypher groups together, such as 1 and 1.0, have one number.
 * Thread-safe.
 */
final class KeyCodes {
  static final long NULL = Long.MIN_VALUE;

  // Numbers stand for themselves, and each other kind has a range beyond them.
  private static final long LARGEST_NUMBER = 1L << 60;
  private static final long DATES = 1L << 61;
  private static final long OTHERS = 1L << 62;
  private static final int BYTES_PER_VALUE = 64;

  private final Map<AnyValue, Long> others = new ConcurrentHashMap<>();
  private final AtomicLong next = new AtomicLong(OTHERS);
  private final boolean forOneVariant;

  /**
   * Several variants may give one value by different expressions, so only a lone one codes an
   * element by its number.
   */
  KeyCodes(boolean forOneVariant) {
    this.forOneVariant = forOneVariant;
  }

  /** The element whose number is the code of this value, if any. */
  @Nullable Element numbered(MatchValue value) {
    return forOneVariant && value.expr() instanceof Expr.Variable variable
        ? variable.element()
        : null;
  }

  /**
   * The code of an expression's value. Codes of different expressions say nothing about each other.
   */
  ToLongFunction<Binding> of(MatchValue value, Layout layout, Conditions conditions) {
    Element numbered = numbered(value);
    if (numbered != null) {
      int slot = layout.slot(numbered);
      return numbered.isNode() ? match -> match.nodes[slot] : match -> match.relationships[slot];
    }
    if (value.kind() == Column.Kind.INTEGER || value.kind() == Column.Kind.DATE) {
      long base = value.kind() == Column.Kind.DATE ? DATES : 0;
      return match -> {
        long whole = value.whole(match);
        return whole > -LARGEST_NUMBER && whole < LARGEST_NUMBER
            ? base + whole
            : of(value.of(match), match.meter);
      };
    }
    Set<Element> read = value.expr().elements();
    return read.size() == 1 && !value.expr().readsLists()
        ? remembering(value, read.iterator().next(), layout, conditions.newScratch())
        : match -> of(value.of(match), match.meter);
  }

  /** An element mostly stays the same for many matches in a row. */
  private ToLongFunction<Binding> remembering(
      MatchValue value, Element element, Layout layout, int scratch) {
    int slot = layout.slot(element);
    return match -> {
      int number = match.slots(element.isNode())[slot];
      if (match.scratch(scratch) instanceof long[] last && last[0] == number) {
        return last[1];
      }
      long code = of(value.of(match), match.meter);
      match.setScratch(scratch, new long[] {number, code});
      return code;
    };
  }

  private long of(AnyValue value, Meter meter) {
    if (value instanceof NumberValue number
        && Math.abs(number.doubleValue()) <= (double) LARGEST_NUMBER
        && Math.abs(number.longValue()) < LARGEST_NUMBER
        && (value instanceof IntegralValue
            || number.doubleValue() == Math.rint(number.doubleValue()))) {
      return number.longValue();
    } else if (value instanceof DateValue date) {
      return DATES + date.asObjectCopy().toEpochDay();
    } else if (value instanceof NoValue) {
      return NULL;
    } else if (holdsNaN(value)) {
      throw new DgeException("Only Cypher can tell how it groups NaN.");
    }
    Long code = others.get(value);
    if (code == null) {
      meter.reserve(BYTES_PER_VALUE + value.estimatedHeapUsage());
      code = others.computeIfAbsent(value, unused -> next.getAndIncrement());
    }
    return code;
  }

  private static boolean holdsNaN(AnyValue value) {
    if (value instanceof MapValue map) {
      return StreamSupport.stream(map.keySet().spliterator(), false)
          .map(map::get)
          .anyMatch(KeyCodes::holdsNaN);
    }
    return value instanceof SequenceValue list
        ? StreamSupport.stream(list.spliterator(), false).anyMatch(KeyCodes::holdsNaN)
        : value instanceof FloatingPointValue number && Double.isNaN(number.doubleValue());
  }
}
