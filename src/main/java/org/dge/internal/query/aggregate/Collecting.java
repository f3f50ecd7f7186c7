package org.dge.internal.query.aggregate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Held;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Batch;
import org.dge.internal.query.range.Cursor;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** {@code collect}. Values that have bits are kept as those, until their group is passed on. */
final class Collecting extends Accumulator {
  private static final int BYTES_PER_MEMBER = 24;
  private static final int BYTES_PER_VALUE = 40;

  private final Code code;
  private final Graph graph;
  private final Code result;
  private final Held held;

  /** Each group's members are a chain through the arrays, from its last to its first. */
  private final IntArrayList lasts = new IntArrayList();

  private final IntArrayList sizes = new IntArrayList();
  private final IntArrayList earlier = new IntArrayList();
  private final LongArrayList bits = new LongArrayList();
  private final List<AnyValue> values = new ArrayList<>();
  private final Held kept;
  private long bytes;

  Collecting(Argument argument, Compiler compiler) {
    super(argument, compiler);
    this.code = argument.code();
    this.graph = compiler.data.graph;
    this.result =
        Code.stored(Type.ANY, Code.Facts.UNKNOWN.nullable(false).listOf(code.type()), graph);
    this.held = new Held(meter);
    this.kept = new Held(meter);
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    charge(BYTES_PER_MEMBER);
    lasts.add(-1);
    sizes.add(0);
  }

  @Override
  void add(int group, long weight) {
    AnyValue value = code.type().hasBits() ? null : code.value();
    long own = value == null ? code.bits().getAsLong() : 0;
    keep(group, own, value, weight);
  }

  /** Reads in batches what it can, and then leaves the cursor's cells alone. */
  @Override
  Ranges ranges(Cursor cursor) {
    if (!code.type().hasBits() || !argument.formula().isOfEntry(cursor)) {
      return super.ranges(cursor);
    }
    Batch batch = new Batch(cursor, code.bits(), meter);
    return (group, from, to, weight) -> {
      for (; from < to; from += batch.size) {
        batch.read(from, to);
        for (int place = 0; place < batch.size; place++) {
          keep(group, batch.values[place], null, weight);
        }
      }
    };
  }

  private void keep(int group, long own, @Nullable AnyValue value, long weight) {
    if (own == Type.NULL || Values.NO_VALUE.equals(value)) {
      return;
    }
    charge(value == null ? 0 : value.estimatedHeapUsage());
    for (long time = 0; time < weight; time++) {
      meter.tick(4);
      charge(BYTES_PER_MEMBER);
      earlier.add(lasts.set(group, Meter.arrayLength(earlier.size())));
      sizes.set(group, sizes.getInt(group) + 1);
      if (value == null) {
        bits.add(own);
      } else {
        values.add(value);
      }
    }
  }

  @Override
  void load(int group) {
    result.ownCell().object = VirtualValues.list(members(group));
  }

  AnyValue[] members(int group) {
    held.atLeast((long) BYTES_PER_VALUE * sizes.getInt(group));
    AnyValue[] members = new AnyValue[sizes.getInt(group)];
    for (int place = members.length - 1, at = lasts.getInt(group);
        place >= 0;
        place--, at = earlier.getInt(at)) {
      members[place] =
          code.type().hasBits() ? code.type().value(bits.getLong(at), graph) : values.get(at);
      meter.tick(4);
    }
    return members;
  }

  @Override
  void clear() {
    lasts.clear();
    sizes.clear();
    earlier.clear();
    bits.clear();
    values.clear();
    bytes = 0;
  }

  private void charge(long more) {
    bytes += more;
    kept.atLeast(bytes);
  }
}
