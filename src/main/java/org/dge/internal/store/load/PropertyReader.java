package org.dge.internal.store.load;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dge.internal.column.Column;
import org.dge.internal.column.Order;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.store.Caller;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ValueCodec;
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
  private final boolean usesColumns;
  private int columnCount;
  private boolean loading;

  public PropertyReader(Caller caller, Snapshots.View view, boolean usesColumns, Meter meter) {
    this.usesColumns = usesColumns;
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

  /**
   * A column for this call alone. Null if it does not fit, or is not of numbers or times. If {@code
   * sampled}, it repeats a sample of the values.
   */
  public @Nullable SortableColumn derive(
      WholeGraph whole, boolean ofNode, boolean sampled, IntFunction<Value> values) {
    int range = range(ofNode);
    int size = sampled ? Math.min(range, Column.PAGE_SIZE) : range;
    Column column =
        timed(
            () ->
                ColumnLoader.load(
                    size,
                    number -> values.apply((int) ((long) number * range / size)),
                    false,
                    whole,
                    meter));
    columnCount++;
    return columns.forThisCall(
        column == null || size == range ? column : column.repeatedUpTo(range, whole, meter));
  }

  /** Gets each source its column, if that fits. Those that are not cached are read in one pass. */
  public void loadWhole(Collection<Source> wanted) {
    List<Source> lacking =
        wanted.stream().filter(source -> !source.hasColumn()).distinct().toList();
    columns.together(
        lacking.stream().map(source -> source.key).toList(),
        () -> lacking.forEach(source -> source.expect(source.enoughReads())));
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
   * Runs a part of the load stage. Outside it nothing is read from the store, so any thread may ask
   * for a value, and asking for one that has not been loaded is a bug.
   */
  public <T extends @Nullable Object> T loading(Supplier<T> work) {
    boolean before = loading;
    loading = true;
    try {
      return work.get();
    } finally {
      loading = before;
    }
  }

  /** It changes whenever a property gets a column. */
  public int columnCount() {
    return columnCount;
  }

  @Override
  public void close() {
    sources.values().forEach(Source::close);
  }

  private <T extends @Nullable Object> T timed(Supplier<T> work) {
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
    public Order order(Order.Subject subject, double savedSteps) {
      return timed(() -> requireNonNull(whole).order(subject, savedSteps));
    }

    /** Expecting so many reads gets the column, if it fits. */
    public long enoughReads() {
      return columns.enoughReads(key);
    }

    /** Says that so many values will be asked for. */
    public void expect(long reads) {
      SortableColumn opened =
          column == null && usesColumns ? timed(() -> columns.open(key, reads)) : null;
      // A call must never see a value change.
      if (opened != null
          && loaded.int2ObjectEntrySet().stream()
              .allMatch(
                  known ->
                      ValueCodec.same(
                          known.getValue(), ValueCodec.read(opened.column(), known.getIntKey())))) {
        whole = opened;
        column = opened.column();
        columnCount++;
      }
    }

    public Value get(int number) {
      if (column != null) {
        return ValueCodec.read(column, number);
      }
      Value value = loaded.get(number);
      if (value == null) {
        value = peek(number);
        keep(number, value);
      }
      return value;
    }

    /** As {@link #get}, for a value that will not be asked for again. */
    public Value peek(int number) {
      if (column != null) {
        return ValueCodec.read(column, number);
      }
      if (!loading) {
        throw new IllegalStateException("dge asked for a property that it had not loaded");
      }
      if (loader == null) {
        loader = new ColumnLoader(caller.kernel, key, meter);
      }
      long started = System.nanoTime();
      Value value = loader.read(graph, number);
      nanos += System.nanoTime() - started;
      return value;
    }

    /** False only if no element of the graph has it. It is for the load stage. */
    public boolean mayExist() {
      if (graph.whole() == null) {
        return true;
      }

      int range = key.range(graph);
      int samples = Math.min(range, FIRST_RECKONING);
      if (column == null
          && IntStream.range(0, samples)
              .anyMatch(i -> !peek((int) ((long) i * range / samples)).equals(Values.NO_VALUE))) {
        return true;
      }
      if (samples < range) {
        expect(range);
      }
      return column == null ? samples < range : column.facts().values();
    }

    /**
     * Whether each value that a search can come to is missing, or a number from zero up to {@code
     * most}. On a whole graph, those are all loaded before it begins.
     */
    public boolean liesUpTo(double most) {
      if (column != null) {
        return column.kind().isNumber()
            && !column.facts().strays()
            && column.facts().least() >= 0
            && column.facts().most() <= most;
      }
      return graph.whole() != null
          && loaded.values().stream()
              .allMatch(
                  value ->
                      value instanceof NumberValue number
                          ? number.doubleValue() >= 0 && number.doubleValue() <= most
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
