package org.dge.internal.query.aggregate;

import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.step.Cursor;
import org.dge.internal.query.step.PerNode;
import org.dge.internal.query.step.Window;
import org.dge.internal.sets.Tuples;
import org.jspecify.annotations.Nullable;

/** Gives another aggregate each value once for each group. */
final class Distinct extends Accumulator {
  private static final int PASSES_BEFORE_INDEX = 8;

  private final Accumulator inner;
  private final boolean counts;
  private final Code code;
  private final KeyCoder coder;
  private final Tuples seen;
  private final long[] pair = new long[2];
  private final int nodeRange;

  /** For nodes, the last group that each came in. Groups are numbered on across flushes. */
  private long[] lastGroups = {};

  private long groupsBefore = 1;
  private int groups;

  /** The only range that the only group has had so far, which may need no going through. */
  private @Nullable Waiting waiting;

  private int waitingFrom;
  private int waitingTo;
  private int waitingSource;
  private boolean isEmpty;

  private record Waiting(Cursor cursor, PerNode<DistinctTargets> indexes) {}

  Distinct(Accumulator inner, boolean counts, Compiler compiler) {
    super(inner.argument, compiler);
    this.inner = inner;
    this.counts = counts;
    this.code = argument.code();
    this.coder = new KeyCoder(code, meter);
    this.seen = new Tuples(2, meter);
    this.nodeRange = code.type() == Type.NODE ? compiler.data.graph.nodeRange() : 0;
  }

  @Override
  public Code result() {
    return inner.result();
  }

  @Override
  void open(int group) {
    groups = group + 1;
    isEmpty = true;
    inner.open(group);
  }

  @Override
  void add(int group, long weight) {
    settle();
    long bits = coder.bits();
    if (bits != Type.NULL && isNew(group, bits)) {
      inner.add(group, 1);
    }
  }

  @Override
  void load(int group) {
    Waiting range = waiting;
    if (range != null) {
      range.cursor.source = waitingSource;
      DistinctTargets index = range.indexes.afterScanning(waitingTo - waitingFrom);
      if (index != null) {
        waiting = null;
        ((Folding) inner).absorb(group, index.count(waitingFrom, waitingTo), 1);
      }
    }
    settle();
    inner.load(group);
  }

  @Override
  void clear() {
    groupsBefore += groups;
    groups = 0;
    waiting = null;
    seen.clear();
    coder.clear();
    inner.clear();
  }

  @Override
  Ranges ranges(Cursor cursor) {
    if (!counts || !cursor.node.equals(code.cell())) {
      return super.ranges(cursor);
    }
    Waiting own =
        new Waiting(
            cursor,
            new PerNode<>(
                cursor,
                PASSES_BEFORE_INDEX,
                node -> new DistinctTargets(cursor.adjacency, node, meter),
                meter));
    return (group, from, to, weight) -> {
      if (isEmpty && argument.isOneGroup() && to - from > 2 * Window.NARROW) {
        isEmpty = false;
        waiting = own;
        waitingFrom = from;
        waitingTo = to;
        waitingSource = cursor.source;
      } else {
        settle();
        countTargets(group, cursor.adjacency.targets, from, to);
      }
    };
  }

  private void settle() {
    Waiting range = waiting;
    isEmpty = false;
    if (range != null) {
      waiting = null;
      countTargets(0, range.cursor.adjacency.targets, waitingFrom, waitingTo);
    }
  }

  private void countTargets(int group, int[] targets, int from, int to) {
    meter.tick(to - from);
    long count = 0;
    for (int entry = from; entry < to; entry++) {
      count += isNew(group, targets[entry]) ? 1 : 0;
    }
    ((Folding) inner).absorb(group, count, 1);
  }

  private boolean isNew(int group, long bits) {
    if (nodeRange > 0) {
      lastGroups = lastGroups.length == 0 ? meter.longs(nodeRange) : lastGroups;
      if (lastGroups[(int) bits] == groupsBefore + group) {
        return false;
      }
      lastGroups[(int) bits] = groupsBefore + group;
      if (argument.isOneGroup()) {
        return true;
      }
    }
    pair[0] = group;
    pair[1] = bits;
    int known = seen.size();
    return seen.add(pair) == known;
  }
}
