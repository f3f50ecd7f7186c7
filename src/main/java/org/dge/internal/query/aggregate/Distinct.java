package org.dge.internal.query.aggregate;

import java.util.function.LongSupplier;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Batch;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.DistinctValues;
import org.dge.internal.query.range.Indexes;
import org.dge.internal.sets.Tuples;

/** Gives another aggregate each value once for each group. */
final class Distinct extends Accumulator {
  /** So few pairs stay in the processor's cache, which an array for all nodes does not. */
  private static final int FEW_PAIRS = 1 << 10;

  private final Accumulator inner;
  private final boolean counts;
  private final KeyCoder coder;
  private final Tuples seen;
  private final long[] pair = new long[2];
  private final int nodeRange;
  private final LoneRange<DistinctValues> lone;

  /** The nodes of the only group. */
  private final NodeNumbers nodes;

  /** For nodes, the last group that each came in. Groups are numbered on across flushes. */
  private long[] lastGroups = {};

  private long groupsBefore = 1;
  private int groups;

  Distinct(Accumulator inner, boolean counts, Compiler compiler) {
    super(inner.argument, compiler);
    this.inner = inner;
    this.counts = counts;
    this.coder = new KeyCoder(argument.code(), meter);
    this.seen = new Tuples(2, meter);
    this.nodeRange = argument.code().type() == Type.NODE ? compiler.data.graph.nodeRange() : 0;
    this.nodes = new NodeNumbers(nodeRange, meter);
    this.lone = new LoneRange<>(argument);
  }

  @Override
  public Code result() {
    return inner.result();
  }

  @Override
  void open(int group) {
    groups = group + 1;
    lone.open();
    inner.open(group);
  }

  @Override
  void add(int group, long weight) {
    lone.release();
    long bits = coder.bits();
    if (bits != Type.NULL && isNew(group, bits)) {
      inner.add(group, 1);
    }
  }

  @Override
  void load(int group) {
    DistinctValues index = lone.index();
    if (index != null) {
      ((Folding) inner).absorb(group, index.count(lone.from, lone.to), 1);
    }
    inner.load(group);
  }

  @Override
  void clear() {
    groupsBefore += groups;
    groups = 0;
    seen.clear();
    nodes.clear();
    coder.clear();
    inner.clear();
  }

  @Override
  Ranges ranges(Cursor cursor) {
    if (!counts || !cursor.bindsAny(argument.cells()) || !argument.formula().isOfEntry(cursor)) {
      return super.ranges(cursor);
    }
    Code code = argument.code();
    LongSupplier key =
        code.type() == Type.FLOAT || !code.type().hasBits()
            ? () -> code.isNull() ? Type.NULL : coder.bits()
            : code.bits();
    Batch batch = new Batch(cursor, key, meter);
    Ranges ranges =
        lone.before(
            (group, from, to, weight) -> countNew(group, batch, from, to),
            new Indexes<>(
                cursor, DistinctValues.PRICE, own -> new DistinctValues(cursor, key, own), meter),
            cursor);
    return (group, from, to, weight) -> ranges.add(group, from, to, 1);
  }

  private void countNew(int group, Batch batch, int from, int to) {
    long count = 0;
    for (; from < to; from += batch.size) {
      batch.read(from, to);
      for (int place = 0; place < batch.size; place++) {
        count += batch.values[place] != Type.NULL && isNew(group, batch.values[place]) ? 1 : 0;
      }
    }
    ((Folding) inner).absorb(group, count, 1);
  }

  private boolean isNew(int group, long bits) {
    if (nodeRange > 0 && argument.isOneGroup()) {
      int known = nodes.size();
      return nodes.of((int) bits) == known;
    } else if (nodeRange > 0 && seen.size() > FEW_PAIRS) {
      lastGroups = lastGroups.length == 0 ? meter.longs(nodeRange) : lastGroups;
      if (lastGroups[(int) bits] == groupsBefore + group) {
        return false;
      }
      lastGroups[(int) bits] = groupsBefore + group;
    }
    pair[0] = group;
    pair[1] = bits;
    int known = seen.size();
    return seen.add(pair) == known;
  }
}
