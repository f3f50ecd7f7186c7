package org.dge.internal.condition;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.neo4j.values.AnyValue;

/**
 * One value for each node or relationship, read once and then kept, so that a call never sees it
 * change. Any thread may get a value that has been loaded; only the caller's may load.
 */
final class Column {
  private static final int ENTRY_BYTES = 48;

  /** Where the values come from. */
  @FunctionalInterface
  interface Source {
    AnyValue[] read(long[] ids);
  }

  private final Source source;
  private final Meter meter;
  private final Long2ObjectOpenHashMap<AnyValue> values = new Long2ObjectOpenHashMap<>();

  Column(Source source, Meter meter) {
    this.source = source;
    this.meter = meter;
  }

  AnyValue get(long id) {
    AnyValue value = values.get(id);
    if (value == null) {
      load(LongList.of(id));
      value = values.get(id);
    }
    return value;
  }

  void load(LongList ids) {
    LongArrayList missing = new LongArrayList(ids.size());
    for (int i = 0; i < ids.size(); i++) {
      if (!values.containsKey(ids.getLong(i))) {
        missing.add(ids.getLong(i));
      }
    }
    meter.tick(4 * ids.size());
    if (missing.isEmpty()) {
      return;
    }
    long[] wanted = missing.toLongArray();
    Arrays.sort(wanted);
    AnyValue[] read = source.read(wanted);
    long bytes = 0;
    for (int i = 0; i < wanted.length; i++) {
      values.putIfAbsent(wanted[i], read[i]);
      bytes += ENTRY_BYTES + read[i].estimatedHeapUsage();
    }
    meter.reserve(bytes);
  }
}
