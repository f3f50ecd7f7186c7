package org.dge.internal.query.data;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.jspecify.annotations.Nullable;

/**
 * Each node's relationships of some types in one direction, as a range of entries in flat arrays.
 * It never changes, and its arrays must not be modified.
 */
public final class Adjacency {
  private static final int SAMPLES = 128;

  public final int[] offsets;
  public final int[] targets;
  public final int[] relationships;

  /** For one that is sorted by a property, each entry's {@link Dataset#sortable} value. */
  public final long[] keys;

  /** Whether each node's entries are sorted by their target, before any key. */
  public final boolean byTarget;

  /** The nodes that have an entry, ascending. */
  public final int[] sources;

  /** Some entries, spread evenly over all. */
  public final int[] sample;

  /** The nodes that those lead to. */
  public final int[] sampleTargets;

  /** About how many entries the two nodes of an entry have between them. */
  public final double parallel;

  /** For a whole one that is sorted by target, whether any two nodes have several. */
  public final boolean hasParallel;

  /** For one that a call has narrowed, what it is a part of, and each entry's place there. */
  final @Nullable Adjacency whole;

  final int[] places;

  /** What names it in the cache. */
  final Object name;

  private final BitSet targetLabelSets;

  private Adjacency(
      Object name,
      Entries entries,
      boolean byTarget,
      BitSet targetLabelSets,
      @Nullable Adjacency whole,
      int[] places,
      Meter meter) {
    this.name = name;
    this.offsets = entries.offsets;
    this.targets = entries.targets;
    this.relationships = entries.relationships;
    this.keys = entries.keys;
    this.byTarget = byTarget;
    this.targetLabelSets = targetLabelSets;
    this.whole = whole;
    this.places = places;
    int[] found = new int[Math.min(offsets.length, size() + 1)];
    int count = 0;
    for (int node = 0; node < offsets.length - 1; node++) {
      found[count] = node;
      count += offsets[node + 1] > offsets[node] ? 1 : 0;
    }
    meter.reserve((long) count * Integer.BYTES);
    this.sources = Arrays.copyOf(found, count);
    this.sample = spread(size());
    this.hasParallel = whole != null || !byTarget || repeatsATarget();
    this.sampleTargets = Arrays.stream(sample).map(entry -> targets[entry]).toArray();
    long repeats =
        Arrays.stream(sample)
            .filter(
                entry ->
                    entry > 0
                        && targets[entry] == targets[entry - 1]
                        && Arrays.binarySearch(offsets, entry) < 0)
            .count();
    this.parallel = (sample.length + 1.0) / (sample.length + 1.0 - (double) repeats);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Entries(int[] offsets, int[] targets, int[] relationships, long[] keys) {}

  /** A few numbers below the size, or all if it is small. */
  public static int[] spread(int size) {
    int[] sample = new int[Math.min(size, SAMPLES)];
    for (int i = 0; i < sample.length; i++) {
      sample[i] =
          (int) ((long) i * size / sample.length)
              + Math.floorMod(HashCommon.murmurHash3(i), size / sample.length);
    }
    return sample;
  }

  static Adjacency of(Object name, Graph graph, boolean[] kinds, Meter meter) {
    int[] offsets = meter.ints(graph.nodeRange() + 1L);
    for (int node = 0; node < graph.nodeRange(); node++) {
      offsets[node + 1] =
          Meter.arrayLength((long) offsets[node] + copy(graph, node, kinds, null, 0));
      meter.tick(1 + graph.degree(node));
    }
    int size = offsets[graph.nodeRange()];
    Entries entries = new Entries(offsets, meter.ints(size), meter.ints(size), new long[0]);
    for (int node = 0; node < graph.nodeRange(); node++) {
      if (offsets[node + 1] > offsets[node]) {
        copy(graph, node, kinds, entries, offsets[node]);
        meter.tick(graph.degree(node));
      }
    }
    BitSet labelSets = new BitSet();
    for (int target : entries.targets) {
      labelSets.set(graph.labelSet(target));
      meter.tick(1);
    }
    return new Adjacency(name, entries, true, labelSets, null, new int[0], meter);
  }

  /** Counts the node's entries of these kinds, and copies them if there is a place for that. */
  private static int copy(Graph graph, int node, boolean[] kinds, @Nullable Entries into, int at) {
    Page page = graph.page(node);
    int count = 0;
    for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
      if (Kinds.fits(kinds, page.kind(entry), page.neighbour(entry) == node)) {
        if (into != null) {
          into.targets[at + count] = page.neighbour(entry);
          into.relationships[at + count] = page.relationship(entry);
        }
        count++;
      }
    }
    return count;
  }

  /** The entries that have a value, sorted by it, or first by their target. */
  Adjacency sorted(
      Object sortedName, Column column, boolean ofTarget, boolean targetFirst, Meter meter) {
    int[] owners = ofTarget ? targets : relationships;
    boolean floats = column.kind() == Column.Kind.FLOAT;
    Entries entries =
        new Entries(
            meter.ints(offsets.length),
            meter.ints(size()),
            meter.ints(size()),
            meter.longs(size()));
    int[] order = meter.ints(size());
    long[] values = meter.longs(size());
    int count = 0;
    for (int node = 0; node < offsets.length - 1; node++) {
      int first = count;
      for (int entry = offsets[node]; entry < offsets[node + 1]; entry++) {
        long bits = column.bits(owners[entry]);
        values[entry] = Dataset.sortable(bits, floats);
        order[count] = entry;
        count += bits == Column.MISSING ? 0 : 1;
      }
      IntArrays.quickSort(
          order,
          first,
          count,
          (one, other) -> {
            meter.tick(2);
            return targetFirst && targets[one] != targets[other]
                ? Integer.compare(targets[one], targets[other])
                : Long.compare(values[one], values[other]);
          });
      entries.offsets[node + 1] = count;
      meter.tick(1);
    }
    for (int entry = 0; entry < count; entry++) {
      entries.targets[entry] = targets[order[entry]];
      entries.relationships[entry] = relationships[order[entry]];
      entries.keys[entry] = values[order[entry]];
    }
    meter.release((long) size() * (Integer.BYTES + Long.BYTES));
    return new Adjacency(
        sortedName, entries, targetFirst, targetLabelSets, null, new int[0], meter);
  }

  private boolean repeatsATarget() {
    for (int node : sources) {
      for (int entry = offsets[node] + 1; entry < offsets[node + 1]; entry++) {
        if (targets[entry] == targets[entry - 1]) {
          return true;
        }
      }
    }
    return false;
  }

  /** Just these entries, which ascend. */
  public Adjacency narrowedTo(IntArrayList kept, Meter meter) {
    int size = kept.size();
    int[] chosen = kept.elements();
    Entries entries =
        new Entries(
            meter.ints(offsets.length),
            meter.ints(size),
            meter.ints(size),
            meter.longs(keys.length == 0 ? 0 : size));
    meter.reserve((long) chosen.length * Integer.BYTES);
    for (int node = 1, count = 0; node < offsets.length; node++) {
      while (count < size && chosen[count] < offsets[node]) {
        count++;
      }
      entries.offsets[node] = count;
    }
    for (int entry = 0; entry < size; entry++) {
      entries.targets[entry] = targets[chosen[entry]];
      entries.relationships[entry] = relationships[chosen[entry]];
    }
    for (int entry = 0; entry < entries.keys.length; entry++) {
      entries.keys[entry] = keys[chosen[entry]];
    }
    meter.tick(size);
    return new Adjacency(name, entries, byTarget, targetLabelSets, this, chosen, meter);
  }

  public int size() {
    return offsets[offsets.length - 1];
  }

  public int degree(int node) {
    return offsets[node + 1] - offsets[node];
  }

  /** The node whose entry it is. */
  public int sourceOf(int entry) {
    int low = 0;
    for (int high = offsets.length - 1; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (offsets[middle] <= entry) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether each target has one of these sets of labels. */
  public boolean leadsOnlyTo(boolean[] labelSets) {
    return targetLabelSets.stream().allMatch(set -> labelSets[set]);
  }

  /** In a range that is sorted by target, the first entry that leads no lower. */
  public int seekTarget(int from, int to, int target) {
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (targets[middle] < target) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  /** In a range that is sorted by key, the first entry whose key is no lower. */
  public int seekKey(int from, int to, long key) {
    int length = to - from;
    while (length > 1) {
      int half = length >>> 1;
      from = keys[from + half - 1] < key ? from + half : from;
      length -= half;
    }
    return length == 1 && keys[from] < key ? from + 1 : from;
  }
}
