package org.dge.internal.query.aggregate;

import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Indexes;
import org.jspecify.annotations.Nullable;

/**
 * The only range that the only group has had so far. If no other comes, an index can give the
 * aggregate, and the entries need no going through.
 */
final class LoneRange<T> {
  int from;
  int to;

  private final Accumulator.Argument argument;
  private @Nullable Waiting<T> waiting;
  private int source;
  private boolean isGroupEmpty;

  private record Waiting<T>(Accumulator.Ranges plain, Indexes<T> indexes, Cursor cursor) {}

  LoneRange(Accumulator.Argument argument) {
    this.argument = argument;
  }

  /**
   * Holds a group's first range back from {@code plain}, which must leave the cursor's cells alone.
   */
  Accumulator.Ranges before(Accumulator.Ranges plain, Indexes<T> indexes, Cursor cursor) {
    Waiting<T> own = new Waiting<>(plain, indexes, cursor);
    return (group, start, end, weight) -> {
      if (isGroupEmpty
          && weight == 1
          && argument.isOneGroup()
          && !cursor.isReordered()
          && indexes.mayServe(end - start)) {
        isGroupEmpty = false;
        waiting = own;
        source = cursor.list();
        from = start;
        to = end;
      } else {
        release();
        plain.add(group, start, end, weight);
      }
    };
  }

  /** Begins a group. */
  void open() {
    isGroupEmpty = true;
    waiting = null;
  }

  /** Adds the range to the group after all, since something else comes. */
  void release() {
    end(false);
  }

  /** The index that answers for the range. Null if the group has been given all its values. */
  @Nullable T index() {
    return end(true);
  }

  private @Nullable T end(boolean isAlone) {
    Waiting<T> range = waiting;
    isGroupEmpty = false;
    if (range == null) {
      return null;
    }
    waiting = null;
    int later = range.cursor.list();
    range.cursor.enter(source);
    T index = isAlone ? range.indexes.serving(to - from) : null;
    if (index == null) {
      range.plain.add(0, from, to, 1);
    }
    range.cursor.enter(later);
    return index;
  }
}
