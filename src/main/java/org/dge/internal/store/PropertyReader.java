package org.dge.internal.store;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** The properties that one call reads. */
public final class PropertyReader implements AutoCloseable {
  private static final int ENTRY_BYTES = 48;
  private static final int FIRST_RECKONING = 256;

  private final Caller caller;
  private final Graph graph;
  private final CallColumns columns;
  private final Meter meter;
  private final Map<PropertyKey, Source> sources = new HashMap<>();
  private long nanos;

  public PropertyReader(Caller caller, Snapshots.View view, Meter meter) {
    this.caller = caller;
    this.graph = view.graph();
    this.columns = new CallColumns(caller, view, meter);
    this.meter = meter;
  }

  /** Null if nothing has ever had the property. */
  public @Nullable Source property(boolean ofNode, String name) {
    int token = caller.names().propertyKey(name);
    return token < 0 ? null : sources.computeIfAbsent(new PropertyKey(ofNode, token), Source::new);
  }

  public Source types() {
    return sources.computeIfAbsent(PropertyKey.TYPE, Source::new);
  }

  /** How many numbers the nodes, or the relationships, have. */
  public int range(boolean ofNode) {
    return new PropertyKey(ofNode, 0).range(graph);
  }

  /** A column for this call alone. Null if it does not fit, or is not of numbers or times. */
  public @Nullable SortableColumn derive(boolean ofNode, IntFunction<Value> values) {
    return timed(() -> columns.forThisCall(ColumnLoader.load(range(ofNode), values, false, meter)));
  }

  /** The values read from the store so far. */
  public long reads() {
    return columns.reads() + sources.values().stream().mapToLong(Source::reads).sum();
  }

  /** The time spent on reading, refreshing and sorting so far. */
  public long nanos() {
    return nanos;
  }

  /**
   * From now on nothing is read, so any thread may ask. A value that has not been loaded then reads
   * as missing: its owner can be in no match.
   */
  public void seal(boolean sealed) {
    sources.values().forEach(source -> source.sealed = sealed);
  }

  @Override
  public void close() {
    sources.values().forEach(Source::close);
  }

  private <T> @Nullable T timed(Supplier<@Nullable T> work) {
    long started = System.nanoTime();
    T result = work.get();
    nanos += System.nanoTime() - started;
    return result;
  }

  /** One property. It comes from the store, a value at a time, until a column pays. */
  public final class Source implements SortableColumn {
    private final PropertyKey key;
    private final Int2ObjectOpenHashMap<Value> loaded = new Int2ObjectOpenHashMap<>(0);
    private @Nullable ColumnLoader loader;
    private @Nullable SortableColumn whole;
    private @Nullable Column column;
    private boolean sealed;
    private long nextReckoning = FIRST_RECKONING;

    private Source(PropertyKey key) {
      this.key = key;
      expect(0);
    }

    public boolean hasColumn() {
      return column != null;
    }

    @Override
    public Column column() {
      return requireNonNull(column);
    }

    @Override
    public @Nullable Order order(Order.Subject subject, double savedSteps) {
      return timed(() -> requireNonNull(whole).order(subject, savedSteps));
    }

    /** Expecting so many reads gets the column, if it fits. */
    public long enoughReads() {
      return columns.enoughReads(key);
    }

    /** Says that so many values will be asked for. */
    public void expect(long reads) {
      SortableColumn opened = column == null ? timed(() -> columns.open(key, reads)) : null;
      // A call must never see a value change.
      if (opened != null
          && loaded.int2ObjectEntrySet().stream()
              .allMatch(
                  known ->
                      ValueCodec.same(
                          known.getValue(), ValueCodec.read(opened.column(), known.getIntKey())))) {
        whole = opened;
        column = opened.column();
      }
    }

    public Value get(int number) {
      if (column != null) {
        return ValueCodec.read(column, number);
      }
      Value value = loaded.get(number);
      if (value == null) {
        value = peek(number);
        if (!sealed) {
          keep(number, value);
        }
      }
      return value;
    }

    /** As {@link #get}, for a value that will not be asked for again. */
    public Value peek(int number) {
      if (column != null) {
        return ValueCodec.read(column, number);
      }
      if (sealed) {
        return loaded.getOrDefault(number, Values.NO_VALUE);
      }
      if (loader == null) {
        loader = new ColumnLoader(caller.kernel, key, meter);
      }
      long started = System.nanoTime();
      Value value = loader.read(graph, number);
      nanos += System.nanoTime() - started;
      return value;
    }

    /** Whether each value that a match can have is missing, or a number from zero up. */
    public boolean isNeverNegative() {
      if (column != null) {
        return column.kind().isNumber() && !column.facts().strays() && column.facts().least() >= 0;
      }
      return loaded.values().stream()
          .allMatch(
              value ->
                  value instanceof NumberValue number
                      ? number.doubleValue() >= 0
                      : value.equals(Values.NO_VALUE));
    }

    private void keep(int number, Value value) {
      meter.reserve(ENTRY_BYTES + value.estimatedHeapUsage());
      loaded.put(number, value);
      if (loaded.size() == nextReckoning) {
        nextReckoning *= 2;
        expect(loaded.size());
      }
    }

    private long reads() {
      return loader == null ? 0 : loader.reads();
    }

    private void close() {
      if (loader != null) {
        loader.close();
      }
    }
  }
}
