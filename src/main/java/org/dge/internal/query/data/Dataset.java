package org.dge.internal.query.data;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.tree.Link;
import org.dge.internal.store.kernel.Labels;
import org.dge.internal.store.kernel.Types;
import org.dge.internal.store.load.QueryStore;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/** One call's graph, with all that is built from it on demand. Any thread may ask it. */
public final class Dataset {
  public static final int SAMPLES = 1 << 13;

  public final Graph graph;
  public final ZoneId zone;
  public final Clock clock;

  private final QueryStore store;
  private final Host host;
  private final Meter meter;
  private final Map<Object, Optional<Object>> known = new ConcurrentHashMap<>();
  private volatile long loadingNanos;

  private record Listed(Set<Integer> kinds) {}

  private record Sorted(Object adjacency, String key, boolean ofTarget, boolean targetFirst) {}

  private record Aligned(Object adjacency, String key) {}

  private record Zoned(Object adjacency, String key) {}

  private record Key(boolean ofNode, String name) {}

  /** The meter is for loading, which is never given up for a quicker way. */
  public Dataset(QueryStore store, ZoneId zone, Host host, Meter meter) {
    this.graph = store.graph();
    this.zone = zone;
    this.clock = store.clock();
    this.store = store;
    this.host = host;
    this.meter = meter;
  }

  /** Bits that compare as longs the way that their values do, with minus zero below zero. */
  public static long sortable(long bits, boolean isFloat) {
    return isFloat ? bits ^ ((bits >> 63) >>> 1) : bits;
  }

  /** The time that it has spent on what later calls can use too. */
  public long loadingNanos() {
    return loadingNanos;
  }

  public <T extends @Nullable Object> T fromStore(Function<QueryStore, T> read) {
    return host.onCallersThread(() -> read.apply(store));
  }

  /** As {@link Host#evaluate}, for what only the server knows of itself. */
  public AnyValue constant(String query) {
    return load(List.of("constant", query), AnyValue.class, () -> host.evaluate(query));
  }

  public Adjacency adjacency(Link.Hop hop) {
    return load(hop, Adjacency.class, () -> list(hop));
  }

  /** Without the entries that lack the property. Its column must have no strays. */
  public Adjacency sorted(Link.Hop hop, String key, boolean ofTarget, boolean targetFirst) {
    Adjacency plain = adjacency(hop);
    Column column = requireNonNull(column(ofTarget, key));
    Sorted name = new Sorted(plain.name, key, ofTarget, targetFirst);
    return derive(
        name,
        List.of(column),
        Adjacency.class,
        own -> plain.sorted(name, column, ofTarget, targetFirst, own));
  }

  /** A property of relationships in the order of some entries, so that a walk reads it in turn. */
  public long[] aligned(Adjacency adjacency, String key, Meter caller) {
    Adjacency whole = adjacency.whole;
    if (whole != null) {
      long[] all = aligned(whole, key, caller);
      return load(
          new Aligned(adjacency, key),
          long[].class,
          () -> gather(adjacency.size(), entry -> all[adjacency.places[entry]], caller));
    }
    Column column = requireNonNull(column(false, key));
    return derive(
        new Aligned(adjacency.name, key),
        List.of(column, adjacency),
        long[].class,
        own -> gather(adjacency.size(), entry -> column.bits(adjacency.relationships[entry]), own));
  }

  /** Of the {@link #aligned} values of a whole list. The column must have no strays. */
  public ZoneMap zones(Adjacency adjacency, String key) {
    long[] values = aligned(adjacency, key, meter);
    Column column = requireNonNull(column(false, key));
    return derive(
        new Zoned(adjacency.name, key),
        List.of(column, adjacency),
        ZoneMap.class,
        own -> new ZoneMap(values, column.kind() == Column.Kind.FLOAT, own));
  }

  /**
   * The bits of some of a column's values, ascending. It leaves out the zeros of floats, which do
   * not split values cleanly. The column must have no strays.
   */
  public long[] sample(boolean ofNode, String key) {
    Column column = requireNonNull(column(ofNode, key));
    boolean floats = column.kind() == Column.Kind.FLOAT;
    int count = Math.min(column.size(), SAMPLES);
    return derive(
        List.of("sample", new Key(ofNode, key)),
        List.of(column),
        long[].class,
        own ->
            Arrays.stream(
                    gather(
                        count,
                        place -> column.bits((int) ((long) place * column.size() / count)),
                        own))
                .filter(bits -> Column.isRegular(bits) && !(floats && bits << 1 == 0))
                .map(bits -> sortable(bits, floats))
                .sorted()
                .map(bits -> sortable(bits, floats))
                .toArray());
  }

  public RelationshipTable relationships() {
    return derive(
        "relationships",
        List.of(),
        RelationshipTable.class,
        own -> new RelationshipTable(graph, own));
  }

  /** Whether any element of the database has ever had the property. */
  public boolean isKey(String name) {
    return load(List.of("key", name), Boolean.class, () -> store.names().propertyKey(name) >= 0);
  }

  /** Null if it does not fit, or nothing has ever had the property. */
  public @Nullable Column column(boolean ofNode, String key) {
    return (Column) loadOrNull(new Key(ofNode, key), () -> store.column(ofNode, key, true));
  }

  /** As {@link #column}, but null too if it would have to be read first. */
  public @Nullable Column columnAtHand(boolean ofNode, String key) {
    return fromStore(own -> own.column(ofNode, key, false));
  }

  /** For each of the graph's sets of labels, whether the expression accepts it. */
  public boolean[] labelSets(LabelExpr labels) {
    return load(labels, boolean[].class, () -> Labels.table(labels, graph, store.names()));
  }

  /** The nodes that the expression accepts, ascending. */
  public int[] labelled(LabelExpr labels) {
    boolean[] accepted = labelSets(labels);
    List<Integer> sets =
        IntStream.range(0, accepted.length).filter(set -> accepted[set]).boxed().toList();
    return derive(
        sets,
        List.of(),
        int[].class,
        own -> {
          int[] nodes =
              IntStream.range(0, graph.nodeRange())
                  .filter(node -> accepted[graph.labelSet(node)])
                  .toArray();
          own.reserve((long) nodes.length * Integer.BYTES);
          return nodes;
        });
  }

  /** Whether the nodes that the expression accepts all have different values. */
  public boolean isUnique(LabelExpr labels, String key) {
    int[] nodes = labelled(labels);
    Column column = column(true, key);
    return column != null
        && column.kind() == Column.Kind.INTEGER
        && derive(
            List.of("unique", labels, key),
            List.of(column),
            Boolean.class,
            own -> {
              long[] values = gather(nodes.length, place -> column.bits(nodes[place]), own);
              LongArrays.radixSort(values);
              own.release((long) values.length * Long.BYTES);
              return IntStream.range(0, values.length)
                  .allMatch(
                      place ->
                          Column.isRegular(values[place])
                              && (place == 0 || values[place - 1] != values[place]));
            });
  }

  /** The node's number, or -1. A virtual node has a negative id. */
  public int find(VirtualNodeValue node) {
    return node.id() < 0 ? -1 : graph.find(node.id());
  }

  /** The names of a node's labels. */
  public AnyValue labelsOf(int node) {
    int[] labels = graph.labelSets().labels(graph.labelSet(node));
    return load(
        labels,
        AnyValue.class,
        () ->
            VirtualValues.list(
                Arrays.stream(labels)
                    .mapToObj(store.names()::labelName)
                    .map(Values::ut8fOrNoValue)
                    .toArray(AnyValue[]::new)));
  }

  public String elementId(boolean ofNode, long id) {
    return store.elementId(ofNode, id);
  }

  public TextValue typeName(int token) {
    return load(
        token,
        TextValue.class,
        () -> (TextValue) Values.ut8fOrNoValue(store.names().typeName(token)));
  }

  private Adjacency list(Link.Hop hop) {
    boolean[] types = new Types(store.names(), null).table(hop.types(), graph);
    boolean[] kinds = new boolean[2 * types.length];
    for (int type = 0; type < types.length; type++) {
      kinds[Kinds.outgoing(type)] = types[type] && hop.direction() != Link.Direction.IN;
      kinds[Kinds.reversed(Kinds.outgoing(type))] =
          types[type] && hop.direction() != Link.Direction.OUT;
    }
    Listed name = new Listed(Kinds.set(kinds).stream().boxed().collect(Collectors.toSet()));
    return derive(name, List.of(), Adjacency.class, own -> Adjacency.of(name, graph, kinds, own));
  }

  private static long[] gather(int size, IntToLongFunction values, Meter meter) {
    long[] gathered = meter.longs(size);
    for (int place = 0; place < size; place++) {
      gathered[place] = values.applyAsLong(place);
    }
    meter.tick(size);
    return gathered;
  }

  private <T> T derive(Object name, List<Object> basis, Class<T> type, Function<Meter, T> builder) {
    return load(name, type, () -> store.derive(name, basis, type, builder));
  }

  private <T> T load(Object name, Class<T> type, Supplier<T> loader) {
    return type.cast(requireNonNull(loadOrNull(name, loader::get)));
  }

  private @Nullable Object loadOrNull(Object name, Supplier<@Nullable Object> loader) {
    Optional<Object> loaded = known.get(name);
    if (loaded == null) {
      long before = loadingNanos;
      long started = System.nanoTime();
      loaded = host.onCallersThread(() -> Optional.ofNullable(loader.get()));
      loadingNanos = before + System.nanoTime() - started;
      known.put(name, loaded);
      meter.tick(1);
    }
    return loaded.orElse(null);
  }
}
