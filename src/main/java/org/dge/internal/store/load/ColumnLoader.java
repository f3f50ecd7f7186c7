package org.dge.internal.store.load;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.graph.WholeGraph;
import org.dge.internal.store.cache.Columns;
import org.dge.internal.store.kernel.Changes;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ValueCodec;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** Reads one property into columns, as one transaction sees it. */
final class ColumnLoader implements AutoCloseable {
  private static final int STEPS_PER_READ = 64;
  private static final int SAMPLES = 64;

  /** Long texts and lists stay in the store. */
  private static final int LARGEST_MEAN_BYTES = 512;

  private final PropertyKey key;
  private final PropertySelection selection;
  private final StoreReader reader;
  private final Names names;
  private final Meter meter;
  private long reads;

  ColumnLoader(KernelTransaction kernel, PropertyKey key, Meter meter) {
    this.key = key;
    this.selection = PropertySelection.selection(Math.max(0, key.token()));
    this.reader = new StoreReader(kernel);
    this.names = new Names(kernel);
    this.meter = meter;
  }

  long reads() {
    return reads;
  }

  Value read(Graph graph, int number) {
    reads++;
    meter.tick(STEPS_PER_READ);
    long id = key.ofNode() ? graph.id(number) : graph.relationshipId(number);
    if (!key.equals(PropertyKey.TYPE)) {
      return reader.property(key.ofNode(), id, selection);
    }
    StoreReader.Link link = reader.link(id);
    return link == null ? Values.NO_VALUE : Values.stringOrNoValue(names.typeName(link.type()));
  }

  /** Null if the column would not fit the memory that the call may have. */
  @Nullable Column load(Graph graph) {
    return load(key.range(graph), number -> read(graph, number), true, graph.whole(), meter);
  }

  /** An empty column of the kind that a sample suggests. Null as for {@link #load(Graph)}. */
  Column.@Nullable Editor prepare(Graph graph) {
    return prepare(key.range(graph), number -> read(graph, number), true, meter);
  }

  /**
   * The column of a graph that has only gained elements since {@code known}, which is null at
   * first.
   */
  Columns.@Nullable Version grow(Columns.@Nullable Version known, Graph graph) {
    Column first = known == null ? load(graph) : null;
    return known != null
        ? update(known, known.column().size(), graph, List.of(), 0)
        : first == null ? null : new Columns.Version(first, 0, Map.of());
  }

  /** Null if it would not fit, or without {@code objects}, if it would be a column of those. */
  static @Nullable Column load(
      int size,
      IntFunction<Value> values,
      boolean objects,
      @Nullable WholeGraph whole,
      Meter meter) {
    Column.Editor editor = prepare(size, values, objects, meter);
    if (editor == null) {
      return null;
    }
    ValueCodec codec = new ValueCodec(editor);
    for (int number = 0; number < size; number++) {
      codec.write(number, values.apply(number));
    }
    return editor.build(whole);
  }

  private static Column.@Nullable Editor prepare(
      int size, IntFunction<Value> values, boolean objects, Meter meter) {
    Map<Column.Kind, Integer> votes = new EnumMap<>(Column.Kind.class);
    long objectBytes = 0;
    int samples = Math.min(size, SAMPLES);
    for (int i = 0; i < samples; i++) {
      Value value = values.apply((int) ((long) i * size / samples));
      Column.Kind kind = ValueCodec.kindOf(value);
      if (!value.equals(Values.NO_VALUE)) {
        votes.merge(kind, 1, Integer::sum);
      }
      objectBytes += kind == Column.Kind.OBJECT ? value.estimatedHeapUsage() : 0;
    }
    long meanBytes = Long.BYTES + objectBytes / Math.max(1, samples);
    Optional<Column.Kind> commonest = commonest(votes);
    if ((!objects && commonest.orElse(Column.Kind.OBJECT) == Column.Kind.OBJECT)
        || meanBytes > LARGEST_MEAN_BYTES
        || !meter.hasRoomFor(2 * meanBytes * size)) {
      return null;
    }
    Column.Editor editor = new Column.Editor(size, meter);
    commonest.ifPresent(editor::kindOr);
    return editor;
  }

  /**
   * The column with the changed values as they are now, and with all from number {@code known} on.
   * Returns null if the changes do not say enough.
   */
  Columns.@Nullable Version update(
      Columns.Version base, int known, Graph graph, List<Changes> changes, long asOf) {
    Column.Editor editor = new Column.Editor(base.column(), key.range(graph), meter);
    ValueCodec codec = new ValueCodec(editor);
    IntSet unsorted = new IntOpenHashSet();
    for (Changes commit : changes) {
      LongArrayList ids = key.ofNode() ? commit.nodes() : commit.rewritten();
      if (ids == null) {
        return null;
      }
      ids.forEach(
          id -> {
            StoreReader.Link link = key.ofNode() ? null : reader.link(id);
            int number = key.ofNode() ? graph.find(id) : find(graph, id, link);
            Value value = number < 0 || number >= known ? null : read(graph, number);
            if (value != null && !ValueCodec.same(value, ValueCodec.read(base.column(), number))) {
              codec.write(number, value);
              addOwners(graph, number, link, unsorted);
            }
            meter.tick(STEPS_PER_READ);
          });
    }
    for (int number = known; number < key.range(graph); number++) {
      codec.write(number, read(graph, number));
    }
    Columns.Version updated =
        new Columns.Version(editor.build(graph.whole()), asOf, new ConcurrentHashMap<>());
    base.orders()
        .forEach((subject, order) -> updated.orders().put(subject, order.without(unsorted)));
    return updated;
  }

  @Override
  public void close() {
    reader.close();
  }

  private static int find(Graph graph, long id, StoreReader.@Nullable Link link) {
    int start = link == null ? -1 : graph.find(link.start());
    return link == null || start < 0
        ? -1
        : graph.findRelationship(id, start, graph.find(link.end()));
  }

  /** Adds the nodes in whose orders the element stands. */
  private void addOwners(Graph graph, int number, StoreReader.@Nullable Link link, IntSet owners) {
    if (link != null) {
      owners.add(graph.find(link.start()));
      owners.add(graph.find(link.end()));
      return;
    }
    Page page = graph.page(number);
    for (int entry = page.start(number); entry < page.end(number); entry++) {
      owners.add(page.neighbour(entry));
      meter.tick(4);
    }
  }

  private static Optional<Column.Kind> commonest(Map<Column.Kind, Integer> votes) {
    // Floats can hold most integers, so one float among them decides.
    votes.computeIfPresent(
        Column.Kind.FLOAT,
        (kind, floats) -> floats + votes.getOrDefault(Column.Kind.INTEGER, 0) + 1);
    return votes.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }
}
