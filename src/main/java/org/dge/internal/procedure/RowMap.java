package org.dge.internal.procedure;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import org.neo4j.function.ThrowingBiConsumer;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** A Cypher map that shares its keys with all rows of a call, so a row costs one array. */
final class RowMap extends MapValue {
  private static final int SHALLOW_BYTES = 48;

  private final Keys keys;
  private final AnyValue[] values;

  static final class Keys {
    private final List<String> names;
    private final Object2IntOpenHashMap<String> positions;

    Keys(List<String> names) {
      this.names = names;
      this.positions = new Object2IntOpenHashMap<>(names.size());
      for (String name : names) {
        positions.put(name, positions.size());
      }
    }
  }

  RowMap(Keys keys, AnyValue[] values) {
    this.keys = keys;
    this.values = values;
  }

  @Override
  public Iterable<String> keySet() {
    return keys.names;
  }

  @Override
  public <E extends Exception> void foreach(ThrowingBiConsumer<String, AnyValue, E> action)
      throws E {
    for (int i = 0; i < values.length; i++) {
      action.accept(keys.names.get(i), values[i]);
    }
  }

  @Override
  public boolean containsKey(String key) {
    return keys.positions.containsKey(key);
  }

  @Override
  public AnyValue get(String key) {
    int position = keys.positions.getOrDefault(key, -1);
    return position < 0 ? Values.NO_VALUE : values[position];
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean isEmpty() {
    return values.length == 0;
  }

  @Override
  public long estimatedHeapUsage() {
    long bytes = SHALLOW_BYTES;
    for (AnyValue value : values) {
      bytes += Integer.BYTES + value.estimatedHeapUsage();
    }
    return bytes;
  }
}
