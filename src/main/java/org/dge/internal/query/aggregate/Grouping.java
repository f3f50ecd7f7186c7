package org.dge.internal.query.aggregate;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Blocking;
import org.dge.internal.query.step.Memo;
import org.dge.internal.query.step.RowStore;
import org.jspecify.annotations.Nullable;

/** A query's own aggregation: one row for each value of the keys, with its aggregates. */
public final class Grouping extends Blocking {
  private final KeyCoder[] coders;
  private final Set<Cell> keyCells;
  private final RowStore keys;
  private final long[] key;
  private final Groups groups;
  private final Accumulator[] accumulators;
  private final boolean givesEmptyGroup;
  private final @Nullable Memo groupOfNode;
  private final Meter meter;

  /**
   * {@code keys} holds those of the keys that can differ between two flushes, which read {@code
   * keyCells}. If all follow from one {@code node}, each node's group is looked up once.
   */
  public Grouping(
      List<Code> varying,
      RowStore keys,
      Set<Cell> keyCells,
      @Nullable Cell node,
      List<Accumulator> accumulators,
      boolean givesEmptyGroup,
      Compiler compiler) {
    this.meter = compiler.meter;
    this.coders = varying.stream().map(code -> new KeyCoder(code, meter)).toArray(KeyCoder[]::new);
    this.keyCells = keyCells;
    this.keys = keys;
    this.key = new long[coders.length];
    this.groups = new Groups(varying.stream().map(Code::type).toList(), compiler);
    this.accumulators = accumulators.toArray(Accumulator[]::new);
    this.givesEmptyGroup = givesEmptyGroup;
    this.groupOfNode =
        node == null || groups.isByNode()
            ? null
            : new Memo(node, List.of(), this::findGroup, meter);
  }

  @Override
  public boolean push(long weight) {
    int group = group();
    for (Accumulator accumulator : accumulators) {
      accumulator.add(group, weight);
    }
    return true;
  }

  @Override
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    if (cursor.bindsAny(keyCells)) {
      return null;
    }
    Accumulator.Ranges[] ranges =
        Arrays.stream(accumulators)
            .map(accumulator -> accumulator.ranges(cursor))
            .toArray(Accumulator.Ranges[]::new);
    return (from, to, weight) -> {
      int group = group();
      for (Accumulator.Ranges range : ranges) {
        range.add(group, from, to, weight);
      }
      return true;
    };
  }

  @Override
  public boolean flush() {
    if (givesEmptyGroup) {
      group();
    }
    int size = groups.size();
    boolean wanted = true;
    for (int group = 0; group < size && wanted; group++) {
      meter.tick(4);
      keys.load(group);
      for (Accumulator accumulator : accumulators) {
        accumulator.load(group);
      }
      wanted = next.push(1);
    }
    if (size > 0) {
      clear(size);
    }
    return wanted;
  }

  private void clear(int size) {
    groups.clear();
    keys.clear(size);
    for (KeyCoder coder : coders) {
      coder.clear();
    }
    for (Accumulator accumulator : accumulators) {
      accumulator.clear();
    }
    if (groupOfNode != null) {
      groupOfNode.forget();
    }
  }

  private int group() {
    return key.length == 0 && groups.size() > 0
        ? 0
        : groupOfNode == null ? findGroup() : (int) groupOfNode.get();
  }

  private int findGroup() {
    for (int place = 0; place < key.length; place++) {
      key[place] = coders[place].bits();
    }
    int known = groups.size();
    int group = groups.of(key);
    if (group == known) {
      keys.store(group);
      for (Accumulator accumulator : accumulators) {
        accumulator.open(group);
      }
    }
    return group;
  }
}
