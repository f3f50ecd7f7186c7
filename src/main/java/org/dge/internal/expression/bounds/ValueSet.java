package org.dge.internal.expression.bounds;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.dge.internal.column.Column;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.ValueGroup;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;

/**
 * At least the values that an expression can have. An error is no value.
 *
 * @param intervals for each ordered type that it can have, booleans included
 * @param parts if it can be a {@link Kind#CONTAINER}, what that has under each key or index. Under
 *     any other it has null.
 */
record ValueSet(Set<Kind> kinds, Map<ValueGroup, Interval> intervals, Map<Object, ValueSet> parts) {
  /** What a value can be that lies in no interval. */
  enum Kind {
    NULL,
    NODE,
    RELATIONSHIP,
    /** A list or a map. */
    CONTAINER,
    ANYTHING
  }

  static final ValueSet NOTHING = new ValueSet(Set.of(), Map.of(), Map.of());
  static final ValueSet NULL = of(Kind.NULL);
  static final ValueSet ANYTHING = of(Kind.ANYTHING);
  static final ValueSet TRUE = of(Interval.of(Values.TRUE));
  static final ValueSet FALSE = of(Interval.of(Values.FALSE));
  static final ValueSet ANY_TRUTH = truth(true, true, true);

  private static final int MOST_PARTS = 8;
  private static final int DEEPEST = 3;
  private static final Set<ValueGroup> ORDERED =
      EnumSet.of(
          ValueGroup.BOOLEAN,
          ValueGroup.NUMBER,
          ValueGroup.TEXT,
          ValueGroup.DATE,
          ValueGroup.LOCAL_TIME,
          ValueGroup.LOCAL_DATE_TIME,
          ValueGroup.ZONED_DATE_TIME);

  static ValueSet of(Kind kind) {
    return new ValueSet(Set.of(kind), Map.of(), Map.of());
  }

  /** Without an interval it can be anything. */
  static ValueSet of(@Nullable Interval interval) {
    return interval == null
        ? ANYTHING
        : new ValueSet(Set.of(), Map.of(interval.least().valueGroup(), interval), Map.of());
  }

  static ValueSet of(Column column) {
    Column.Facts facts = column.facts();
    if (facts.strays()) {
      return ANYTHING;
    }
    return facts.values() ? of(Interval.of(column)).or(facts.gaps() ? NULL : NOTHING) : NULL;
  }

  static ValueSet ofConstant(AnyValue value) {
    return ofConstant(value, DEEPEST);
  }

  /** A state that wraps itself at each step would grow without end, so a deep one is given up. */
  static ValueSet container(Map<Object, ValueSet> parts) {
    ValueSet container = new ValueSet(Set.of(Kind.CONTAINER), Map.of(), parts);
    return parts.size() > MOST_PARTS || container.depth() > DEEPEST ? ANYTHING : container;
  }

  static ValueSet truth(boolean canBeTrue, boolean canBeFalse, boolean canBeNull) {
    return (canBeTrue ? TRUE : NOTHING)
        .or(canBeFalse ? FALSE : NOTHING)
        .or(canBeNull ? NULL : NOTHING);
  }

  boolean can(Kind kind) {
    return kinds.contains(kind) || kinds.contains(Kind.ANYTHING);
  }

  /** As a test. A list counts as true unless it is empty. */
  boolean canBe(boolean truth) {
    Interval booleans = intervals.get(ValueGroup.BOOLEAN);
    return can(Kind.CONTAINER)
        || (booleans != null
            && (truth ? booleans.most() : booleans.least()).equals(Values.booleanValue(truth)));
  }

  /** Whether each of its values is null, or lies in one of its intervals. */
  boolean isOrdered() {
    return kinds.isEmpty() || kinds.equals(NULL.kinds);
  }

  ValueSet withoutNull() {
    Set<Kind> others = new HashSet<>(kinds);
    others.remove(Kind.NULL);
    return new ValueSet(others, intervals, parts);
  }

  /** What its lists or maps have under the index or key. */
  ValueSet part(Object key) {
    return kinds.contains(Kind.CONTAINER) ? parts.getOrDefault(key, NULL) : NOTHING;
  }

  ValueSet or(ValueSet other) {
    if (can(Kind.ANYTHING) || other.can(Kind.ANYTHING)) {
      return ANYTHING;
    }
    Set<Kind> allKinds = new HashSet<>(kinds);
    allKinds.addAll(other.kinds);
    Map<ValueGroup, Interval> allIntervals = new HashMap<>(intervals);
    other.intervals.forEach((type, interval) -> allIntervals.merge(type, interval, Interval::or));
    Map<Object, ValueSet> allParts = new HashMap<>(parts);
    allParts.putAll(other.parts);
    allParts.replaceAll((key, unused) -> part(key).or(other.part(key)));
    return new ValueSet(allKinds, allIntervals, allParts);
  }

  /** With each bound of a number that has moved since {@code before} given up. */
  ValueSet widened(ValueSet before) {
    Map<ValueGroup, Interval> wider = new HashMap<>(intervals);
    wider.replaceAll((type, own) -> own.widened(before.intervals.getOrDefault(type, own)));
    Map<Object, ValueSet> widerParts = new HashMap<>(parts);
    widerParts.replaceAll((key, own) -> own.widened(before.part(key)));
    return new ValueSet(kinds, wider, widerParts);
  }

  private int depth() {
    return 1 + parts.values().stream().mapToInt(ValueSet::depth).max().orElse(-1);
  }

  private static ValueSet ofConstant(AnyValue value, int depthLeft) {
    Map<Object, ValueSet> parts = new HashMap<>();
    if (value instanceof Value single) {
      boolean isOrdered =
          ORDERED.contains(single.valueGroup())
              && !(single instanceof NumberValue number && Double.isNaN(number.doubleValue()));
      return isOrdered ? of(Interval.of(single)) : value.equals(Values.NO_VALUE) ? NULL : ANYTHING;
    } else if (depthLeft > 0
        && value instanceof ListValue list
        && list.actualSize() <= MOST_PARTS) {
      list.forEach(item -> parts.put((long) parts.size(), ofConstant(item, depthLeft - 1)));
    } else if (depthLeft > 0 && value instanceof MapValue map && map.size() <= MOST_PARTS) {
      map.foreach((key, item) -> parts.put(key, ofConstant(item, depthLeft - 1)));
    } else {
      return ANYTHING;
    }
    return container(parts);
  }
}
