package org.dge.internal.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Summary;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Layout;
import org.dge.internal.sets.Tuples;
import org.neo4j.values.AnyValue;

/**
 * The groups that one thread has open, each with its aggregates and one match that stands for it.
 */
final class GroupTable {
  private static final int BYTES_PER_GROUP = 32;
  private static final int BYTES_PER_AGGREGATE = 48;

  final Accumulator[] accumulators;

  private final Meter meter;
  private final Tuples keys;
  private final long[] key;
  private final List<Reader> readers = new ArrayList<>();

  // A match is kept as its fixed elements, from an offset on, or else as a whole.
  private final IntArrayList elements = new IntArrayList();
  private final IntArrayList offsets = new IntArrayList();
  private final List<Binding> wholes = new ArrayList<>();

  private final Map<Reader, Binding> bindings = new HashMap<>();
  private int current = -1;
  private long bytes;
  private long charged;

  GroupTable(Summary summary, int width, Meter meter) {
    this.meter = meter;
    this.keys = new Tuples(width, meter);
    this.key = new long[width];
    this.accumulators =
        summary.aggregates().stream()
            .map(one -> Accumulator.of(one.kind(), meter))
            .toArray(Accumulator[]::new);
  }

  int size() {
    return keys.size();
  }

  /** The match's group, which it opens if need be. */
  int groupOf(Reader reader, Binding match) {
    boolean same = current >= 0;
    for (int i = 0; i < key.length; i++) {
      long code = reader.keys[i].code().applyAsLong(match);
      same &= key[i] == code;
      key[i] = code;
    }
    current = same ? current : open(reader, match);
    return current;
  }

  void addAll(GroupTable other) {
    int[] groups = meter.ints(other.size());
    for (int group = 0; group < groups.length; group++) {
      other.keys.copyTo(group, key);
      groups[group] = open(other.readers.get(group), other.match(group));
      meter.tick(32);
    }
    current = -1;
    for (int i = 0; i < accumulators.length; i++) {
      accumulators[i].addAll(other.accumulators[i], groups);
    }
  }

  /** Finishes all groups, and is empty then. */
  void moveTo(Shortlist rows) {
    AnyValue[] values = new AnyValue[accumulators.length];
    for (int group = 0; group < size(); group++) {
      for (int i = 0; i < values.length; i++) {
        values[i] = accumulators[i].value(group);
      }
      rows.offer(readers.get(group), match(group), values);
      meter.tick(16);
    }
    keys.clear();
    readers.clear();
    elements.clear();
    offsets.clear();
    wholes.clear();
    for (Accumulator accumulator : accumulators) {
      accumulator.clear();
    }
    current = -1;
    bytes = 0;
  }

  private int open(Reader reader, Binding match) {
    int group = keys.add(key);
    if (group == readers.size()) {
      Layout layout = reader.variant.problem().layout();
      readers.add(reader);
      offsets.add(reader.readsWhole ? wholes.size() : elements.size());
      if (reader.readsWhole) {
        wholes.add(match.copy());
      } else {
        elements.addElements(elements.size(), match.nodes, 0, layout.nodes());
        elements.addElements(elements.size(), match.relationships, 0, layout.relationships());
      }
      for (Accumulator accumulator : accumulators) {
        accumulator.open();
      }
      bytes +=
          BYTES_PER_GROUP
              + (long) BYTES_PER_AGGREGATE * accumulators.length
              + (reader.readsWhole
                  ? match.bytes()
                  : 8L * (layout.nodes() + layout.relationships()));
      if (bytes > charged) {
        meter.reserve(bytes + bytes / 8 - charged);
        charged = bytes + bytes / 8;
      }
    }
    return group;
  }

  /** The next call may overwrite it. */
  private Binding match(int group) {
    Reader reader = readers.get(group);
    Layout layout = reader.variant.problem().layout();
    Binding match = bindings.get(reader);
    if (match == null) {
      match = layout.newBinding(meter);
      bindings.put(reader, match);
    }
    int offset = offsets.getInt(group);
    if (reader.readsWhole) {
      wholes.get(offset).copyTo(match);
    } else {
      elements.getElements(offset, match.nodes, 0, layout.nodes());
      elements.getElements(offset + layout.nodes(), match.relationships, 0, layout.relationships());
    }
    return match;
  }
}
