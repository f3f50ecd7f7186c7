package org.dge.internal.query.join;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Held;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.ZoneMap;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Access;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.NumberValue;

/** Tests each entry of some lists once, so that the search meets only those that pass. */
final class Narrowing {
  private static final int CHUNK = 1 << 12;

  private Narrowing() {}

  /** The sortable values that a property must lie within. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Interval(
      long[] values, @Nullable ZoneMap zones, boolean floats, long least, long most) {}

  /** The tests are on {@link Statistics#RELATIONSHIP}. {@code targets} has a bit for each node. */
  static Adjacency of(
      Adjacency adjacency,
      List<Expr> tests,
      long @Nullable [] targets,
      Compiler scope,
      Choices choices) {
    Compiler compiler = scope.fork();
    Cursor cursor =
        new Cursor(
            adjacency,
            compiler.declare(Statistics.RELATIONSHIP, Type.RELATIONSHIP),
            new Cell(),
            Cursor.Indexing.NONE);
    List<Interval> intervals = new ArrayList<>();
    List<Expr> others = new ArrayList<>();
    for (Expr test : tests) {
      Interval interval = interval(test, adjacency, compiler, choices);
      intervals.addAll(interval == null ? List.of() : List.of(interval));
      others.addAll(interval == null ? List.of(test) : List.of());
    }
    LongSupplier rest = compiler.test(Exprs.and(others));
    Held held = new Held(compiler.meter);
    IntArrayList kept = new IntArrayList();
    int[] chosen = new int[CHUNK];
    for (int from = 0; from < adjacency.size(); from += CHUNK) {
      int count = inZones(intervals, from, Math.min(CHUNK, adjacency.size() - from), chosen);
      compiler.meter.tick(CHUNK / ZoneMap.ZONE + count);
      for (Interval interval : intervals) {
        count = within(interval, chosen, count);
      }
      count = targets == null ? count : leadingTo(targets, adjacency.targets, chosen, count);
      count = others.isEmpty() ? count : passing(rest, cursor, chosen, count);
      held.atLeast((long) kept.size() * Integer.BYTES);
      kept.addElements(kept.size(), chosen, 0, count);
    }
    return adjacency.narrowedTo(kept, compiler.meter);
  }

  /** Chooses those of so many entries whose zones reach into every interval. */
  private static int inZones(List<Interval> intervals, int from, int count, int[] chosen) {
    int kept = 0;
    for (int zone = 0; zone < count; zone += ZoneMap.ZONE) {
      boolean reaches = true;
      for (int place = 0; reaches && place < intervals.size(); place++) {
        Interval interval = intervals.get(place);
        reaches =
            interval.zones == null
                || interval.zones.mayHave(from + zone, interval.least, interval.most);
      }
      for (int place = zone, end = reaches ? Math.min(count, zone + ZoneMap.ZONE) : 0;
          place < end;
          place++) {
        chosen[kept++] = from + place;
      }
    }
    return kept;
  }

  @SuppressWarnings("ShortCircuitBoolean") // A branch here could not be predicted.
  private static int within(Interval interval, int[] chosen, int count) {
    long[] values = interval.values;
    int kept = 0;
    for (int place = 0; place < count; place++) {
      long bits = values[chosen[place]];
      long key = Dataset.sortable(bits, interval.floats);
      chosen[kept] = chosen[place];
      kept += key >= interval.least & key <= interval.most & bits != Type.NULL ? 1 : 0;
    }
    return kept;
  }

  private static int leadingTo(long[] marks, int[] targets, int[] chosen, int count) {
    int kept = 0;
    for (int place = 0; place < count; place++) {
      int target = targets[chosen[place]];
      chosen[kept] = chosen[place];
      kept += (int) (marks[target >>> 6] >>> target) & 1;
    }
    return kept;
  }

  private static int passing(LongSupplier test, Cursor cursor, int[] chosen, int count) {
    int kept = 0;
    for (int place = 0; place < count; place++) {
      cursor.bind(chosen[place]);
      chosen[kept] = chosen[place];
      kept += test.getAsLong() == 1 ? 1 : 0;
    }
    return kept;
  }

  /** Null unless the test compares a property with a constant that its type holds exactly. */
  private static @Nullable Interval interval(
      Expr test, Adjacency adjacency, Compiler compiler, Choices choices) {
    Expr.Property key = Access.keyOf(test, List.of(Statistics.RELATIONSHIP));
    if (key == null || !test.operands().contains(key)) {
      return null;
    }
    boolean isLeft = test.operand(0).equals(key);
    Type type = compiler.compile(key).type();
    Code limit = compiler.compile(test.operand(isLeft ? 1 : 0));
    if (!limit.facts().constant() || limit.isConstantNull()) {
      return null;
    }
    boolean floats =
        type == Type.FLOAT
            && limit.type().isNumber()
            && limit.facts().magnitude() > 0
            && limit.facts().magnitude() < 0x1p53;
    if (!floats
        && !(type.isExact()
            && limit.type() == type
            && limit.facts().magnitude() < Arithmetic.SAFE)) {
      return null;
    }
    long edge =
        floats
            ? Dataset.sortable(
                Double.doubleToLongBits(((NumberValue) limit.value()).doubleValue()), true)
            : limit.bits().getAsLong();
    int strict = test.is(Fn.LESS) ? 1 : 0;
    return new Interval(
        compiler.data.aligned(adjacency, key.key(), compiler.meter),
        choices.takes(Joining.ZONE_MAPS, true) ? compiler.data.zones(adjacency, key.key()) : null,
        floats,
        isLeft && !test.is(Fn.EQUAL) ? Long.MIN_VALUE : edge + strict,
        isLeft || test.is(Fn.EQUAL) ? edge - strict : Long.MAX_VALUE);
  }
}
