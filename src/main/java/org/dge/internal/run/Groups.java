package org.dge.internal.run;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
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

  public Groups(long limit, Meter meter) {
    this.limit = limit;
    this.meter = meter;
  }

  /** A combination's nodes, in the order of the variables, and its count. */
  public record Group(IntList nodes, long count) {}

  /** The sink for a variant that has the variables at these vertices. */
  public Sink at(int[] vertices) {
    return new AtVertices(this, vertices);
  }

  public Stream<Group> stream() {
    return counts.entrySet().stream().map(entry -> new Group(entry.getKey(), entry.getValue()[0]));
  }

  private void select(int[] vertices, int[] nodes) {
    boolean same = key.size() == vertices.length;
    key.size(vertices.length);
    for (int i = 0; i < vertices.length; i++) {
      same &= key.set(i, nodes[vertices[i]]) == nodes[vertices[i]];
    }
    if (!same) {
      current = counts.get(key);
    }
    meter.tick(8);
  }

  /** Adds to the selected group, and returns whether that is still below the limit. */
  private boolean add(long count) {
    if (current == null) {
      meter.reserve(BYTES_PER_GROUP + (long) key.size() * Integer.BYTES);
      current = new long[1];
      counts.put(key.clone(), current);
    }
    current[0] = Counts.capped(Counts.plus(current[0], count), limit);
    return !Counts.reaches(current[0], limit);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record AtVertices(Groups groups, int[] vertices) implements Sink {
    @Override
    public boolean add(Binding match, long count) {
      groups.select(vertices, match.nodes);
      return groups.add(count);
    }

    @Override
    public boolean wants(Binding match) {
      groups.select(vertices, match.nodes);
      return groups.current == null || !Counts.reaches(groups.current[0], groups.limit);
    }

    @Override
    public long limit() {
      return groups.limit;
    }

    @Override
    public Sink fork(Meter meter) {
      return new Groups(groups.limit, meter).at(vertices);
    }

    @Override
    public void join(Sink forked) {
      int[] places = IntStream.range(0, vertices.length).toArray();
      ((AtVertices) forked)
          .groups.counts.forEach(
              (nodes, count) -> {
                groups.select(places, nodes.elements());
                groups.add(count[0]);
              });
    }
  }
}
