package org.dge.internal.query.range;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.query.data.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * An index for each of a cursor's lists, built once going through its entries has cost as much.
 * Most queries never come back to a list, so the indexes are dropped when they fill some room. That
 * room grows whenever one has to be built again.
 */
public final class Indexes<T> {
  private static final int BYTES_PER_LIST = 64;
  private static final int MOST_BYTES_PER_ENTRY = 256;
  private static final long FIRST_ROOM = 8L << 20;

  private final Cursor cursor;
  private final Price price;
  private final Function<Meter, T> builder;
  private final Meter meter;
  private final Int2ObjectOpenHashMap<State<T>> states = new Int2ObjectOpenHashMap<>();
  private final List<State<T>> built = new ArrayList<>();
  private State<T> last = new State<>(Cursor.PASSING);
  private long bytes;
  private long room;

  /**
   * What an index costs.
   *
   * @param lookUp using it takes as long as going through so many entries
   * @param passes building it takes as long as going through the list so many times
   */
  public record Price(int lookUp, int passes) {}

  private static final class State<T> {
    final int list;
    long scanned;
    long bytes;
    @Nullable T built;

    State(int list) {
      this.list = list;
    }
  }

  /** The builder indexes the list that the cursor is in, and charges the meter that it is given. */
  public Indexes(Cursor cursor, Price price, Function<Meter, T> builder, Meter meter) {
    this.cursor = cursor;
    this.price = cursor.indexing.forced() ? new Price(0, 0) : price;
    this.room = cursor.indexing.forced() ? 0 : FIRST_ROOM;
    this.builder = builder;
    this.meter = meter;
  }

  /** Whether an index could serve a range of this width at all. */
  public boolean mayServe(int width) {
    return width > price.lookUp && cursor.indexing.allowed() && cursor.list() != Cursor.PASSING;
  }

  /** The index of the cursor's list, or null if the caller is to go through so many entries. */
  public @Nullable T serving(int width) {
    if (!mayServe(width)) {
      return null;
    }
    if (last.list != cursor.list()) {
      last = states.computeIfAbsent(cursor.list(), this::newState);
    }
    last.scanned += width - price.lookUp;
    int size = cursor.end() - cursor.first();
    if (last.built == null && last.scanned > (long) price.passes * size) {
      build(last, size);
    }
    return last.built;
  }

  /** Says that the caller stopped so many entries before the end of the range. */
  void spare(int entries) {
    last.scanned = Math.max(0, last.scanned - entries);
  }

  private State<T> newState(int list) {
    meter.reserve(BYTES_PER_LIST);
    return new State<>(list);
  }

  private void build(State<T> state, int size) {
    state.scanned = 0;
    room += 2 * state.bytes;
    long needed = (long) size * MOST_BYTES_PER_ENTRY;
    // The query can do without indexes, so they must leave it at least as much as they hold.
    if (bytes > room || (bytes > 0 && !meter.hasRoomFor(needed + Math.max(FIRST_ROOM, bytes)))) {
      built.forEach(old -> old.built = null);
      built.clear();
      meter.release(bytes);
      bytes = 0;
    }
    if (!meter.hasRoomFor(needed)) {
      return;
    }
    MemoryScope scope = new MemoryScope(meter.guard());
    try {
      state.built = builder.apply(new Meter(scope));
      built.add(state);
      cursor.indexing.onUse().run();
    } catch (Doubt doubt) {
      // The query may never come to the doubtful entry.
      scope.settle(0);
    }
    state.bytes = scope.reserved();
    bytes += state.bytes;
    meter.tick(size);
  }
}
