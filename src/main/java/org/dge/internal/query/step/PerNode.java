package org.dge.internal.query.step;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.function.IntFunction;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/** A structure over one node's entries, built once going through them has cost as much. */
public final class PerNode<T> {
  private static final int BYTES_PER_NODE = 64;

  private final Cursor cursor;
  private final int passes;
  private final IntFunction<T> builder;
  private final Meter meter;
  private final Int2ObjectOpenHashMap<State<T>> states = new Int2ObjectOpenHashMap<>();
  private State<T> last = new State<>(-1);

  private static final class State<T> {
    final int node;
    long scanned;
    @Nullable T built;

    State(int node) {
      this.node = node;
    }
  }

  public PerNode(Cursor cursor, int passes, IntFunction<T> builder, Meter meter) {
    this.cursor = cursor;
    this.passes = passes;
    this.builder = builder;
    this.meter = meter;
  }

  /** The structure of the cursor's source, or null if scanning so many entries is still cheaper. */
  public @Nullable T afterScanning(int entries) {
    int node = cursor.source;
    if (last.node != node) {
      State<T> state = states.get(node);
      if (state == null) {
        meter.reserve(BYTES_PER_NODE);
        state = new State<>(node);
        states.put(node, state);
      }
      last = state;
    }
    last.scanned += entries;
    if (last.built == null && last.scanned > (long) passes * cursor.adjacency.degree(node)) {
      last.built = builder.apply(node);
    }
    return last.built;
  }
}
