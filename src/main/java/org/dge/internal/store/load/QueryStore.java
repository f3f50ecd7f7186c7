package org.dge.internal.store.load;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dge.internal.column.Column;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.cache.Snapshot;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.OwnWrites;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ReadSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** All that one whole query reads of the database. Only the caller's thread may ask it. */
public final class QueryStore implements AutoCloseable {
  /** Building the lists of a changed graph again costs this part of reading it. */
  private static final int DERIVING_PART = 16;

  private final Caller caller;
  private final Snapshots.View view;
  private final PropertyReader properties;
  private final Meter meter;

  /** The cached snapshot that the call sees exactly, or null if it sees anything else. */
  private final @Nullable Snapshot shared;

  private @Nullable StoreReader reader;

  /** {@code keys} are the properties that it reads, of nodes and of relationships. */
  public QueryStore(
      Caller caller, ReadSet needs, Map<Boolean, List<String>> keys, CallGuard guard, Meter meter) {
    this.caller = caller;
    this.meter = meter;
    this.view = Snapshots.open(caller, needs, guard);
    this.properties = new PropertyReader(caller, view, true, meter);
    this.shared =
        OwnWrites.of(caller.kernel) == null && Privileges.readEverywhere(caller.kernel, keys)
            ? view.shared()
            : null;
  }

  /** About how many records a call must read before it can start. */
  public static long recordsToLoad(Caller caller, ReadSet needs, Map<Boolean, List<String>> keys) {
    long elements = Snapshots.relationshipsToRead(caller, needs, keys);
    Snapshot known =
        elements > 0 ? null : caller.state.server.cache.covering(caller.state, needs.scope());
    if (known == null) {
      return elements
          * (1
              + keys.getOrDefault(true, List.of()).size() / 2
              + keys.getOrDefault(false, List.of()).size());
    }
    Graph graph = known.graph();
    long records =
        known.columns().derived.isOf(graph)
                && OwnWrites.of(caller.kernel) == null
                && known.asOf() >= caller.state.ids.getLastCommittedTransactionId()
            ? 0
            : graph.traits().relationships() / DERIVING_PART;
    for (Map.Entry<Boolean, List<String>> kind : keys.entrySet()) {
      for (String name : kind.getValue()) {
        PropertyKey key = new PropertyKey(kind.getKey(), caller.names().propertyKey(name));
        records += key.token() < 0 || known.columns().keys().contains(key) ? 0 : key.range(graph);
      }
    }
    return records;
  }

  public Graph graph() {
    return view.graph();
  }

  public Snapshots.Origin origin() {
    return view.origin();
  }

  public Names names() {
    return caller.names();
  }

  /** The clock that Cypher's {@code date()} and the like read. */
  public Clock clock() {
    return caller.kernel.clocks().statementClock();
  }

  public String elementId(boolean ofNode, long id) {
    return ofNode
        ? caller.elementIds().nodeElementId(id)
        : caller.elementIds().relationshipElementId(id);
  }

  /** The property's column. Null if there is none and it does not fit, or is not {@code wanted}. */
  public @Nullable Column column(boolean ofNode, String key, boolean wanted) {
    PropertyReader.Source source = properties.property(ofNode, key);
    if (source != null && wanted) {
      source.expect(Math.max(source.enoughReads(), properties.range(ofNode)));
    }
    return source != null && source.hasColumn() ? source.column() : null;
  }

  /** One value, for an element that may be outside the snapshot. */
  public Value property(boolean ofNode, long id, String key) {
    int token = names().propertyKey(key);
    return token < 0
        ? Values.NO_VALUE
        : reader().property(ofNode, id, PropertySelection.selection(token));
  }

  public StoreReader reader() {
    if (reader == null) {
      reader = new StoreReader(caller);
    }
    return reader;
  }

  /**
   * Builds a structure from the graph and the {@code basis}, or finds that an earlier call has.
   * What the builder reserves is the structure's size.
   */
  public <T> T derive(Object key, List<Object> basis, Class<T> type, Function<Meter, T> builder) {
    Object known = shared == null ? null : shared.columns().derived.get(graph(), key, basis);
    if (known != null) {
      return type.cast(known);
    }
    MemoryScope memory = new MemoryScope(meter.guard());
    T built = builder.apply(new Meter(memory));
    if (shared != null) {
      shared.columns().derived.put(graph(), key, basis, built, memory.reserved());
      if (caller.state.server.cache.putDerived(shared)) {
        memory.settle(0);
      }
    }
    return built;
  }

  @Override
  public void close() {
    try (properties) {
      if (reader != null) {
        reader.close();
      }
    }
  }
}
