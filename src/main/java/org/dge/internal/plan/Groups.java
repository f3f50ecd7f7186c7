package org.dge.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Counts;
import org.jspecify.annotations.Nullable;

/** The counts of {@code dge.countBy}, for each combination of nodes. They follow {@link Counts}. */
public final class Groups {
  private static final int BYTES_PER_GROUP = 128;

  private final long limit;
  private final Meter meter;
  private final Map<IntArrayList, long[]> counts = new LinkedHashMap<>();
  private final IntArrayList key = new IntArrayList();
  private long @Nullable [] current;

  Groups(long limit, Meter meter) {
    this.limit = limit;
    this.meter = meter;
  }

  /** A combination's nodes, in the order of the variables, and its count. */
  public record Group(IntList nodes, long count) {}

  long limit() {
    return limit;
  }

  boolean isFull(int[] vertices, IntUnaryOperator nodeOf) {
    select(vertices, nodeOf);
    return current != null && Counts.reaches(current[0], limit);
  }

  /** Returns whether the group has reached the limit. */
  boolean add(int[] vertices, IntUnaryOperator nodeOf, long count) {
    select(vertices, nodeOf);
    if (current == null) {
      meter.reserve(BYTES_PER_GROUP + (long) key.size() * Integer.BYTES);
      current = new long[1];
      counts.put(key.clone(), current);
    }
    current[0] = Counts.capped(Counts.plus(current[0], count), limit);
    return Counts.reaches(current[0], limit);
  }

  public boolean overflow() {
    return counts.values().stream().anyMatch(count -> count[0] == Counts.OVERFLOW);
  }

  public Stream<Group> stream() {
    return counts.entrySet().stream().map(entry -> new Group(entry.getKey(), entry.getValue()[0]));
  }

  private void select(int[] vertices, IntUnaryOperator nodeOf) {
    boolean same = key.size() == vertices.length;
    key.size(vertices.length);
    for (int i = 0; i < vertices.length; i++) {
      int node = nodeOf.applyAsInt(vertices[i]);
      same &= key.set(i, node) == node;
    }
    if (!same) {
      current = counts.get(key);
    }
    meter.tick(8);
  }
}
