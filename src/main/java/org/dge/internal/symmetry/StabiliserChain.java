package org.dge.internal.symmetry;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.dge.internal.control.Meter;
import org.dge.internal.sets.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * Derives orderings that keep one match of each symmetric set (Grochow and Kellis, RECOMB 2007):
 * fix one vertex after another, and put each below the rest of its orbit. The group is never
 * listed; one automorphism is found for each merge of two orbits.
 */
final class StabiliserChain {
  private final ColouredGraph graph;
  private final int vertices;
  private final Meter meter;
  private final Consumer<int[]> generators;

  /**
   * The graph's first {@code vertices} points are the pattern's nodes. {@code generators} gets each
   * automorphism that is found.
   */
  StabiliserChain(ColouredGraph graph, int vertices, Consumer<int[]> generators, Meter meter) {
    this.generators = generators;
    this.graph = graph;
    this.vertices = vertices;
    this.meter = meter;
  }

  int[] orderedAfter() {
    IntArrayList base = new IntArrayList();
    List<long[]> levels = new ArrayList<>();
    long[] colours = graph.refinedColours();
    levels.add(colours);
    for (int vertex = firstShared(colours); vertex < vertices; vertex = firstShared(colours)) {
      meter.reserve((long) colours.length * Long.BYTES);
      base.add(vertex);
      colours = graph.singleOut(colours, vertex);
      levels.add(colours);
    }
    int[] orderedAfter = new int[vertices];
    Arrays.fill(orderedAfter, -1);
    UnionFind orbits = new UnionFind(vertices);
    // Deepest first, since what fixes more vertices also serves every level above.
    for (int level = base.size() - 1; level >= 0; level--) {
      int fixed = base.getInt(level);
      completeOrbit(fixed, levels.get(level), levels.get(level + 1), orbits);
      for (int vertex = fixed + 1; vertex < vertices; vertex++) {
        if (orderedAfter[vertex] < 0 && orbits.find(vertex) == orbits.find(fixed)) {
          orderedAfter[vertex] = fixed;
        }
      }
    }
    return orderedAfter;
  }

  private void completeOrbit(int fixed, long[] before, long[] after, UnionFind orbits) {
    for (int other = fixed + 1; other < vertices; other++) {
      if (before[other] == before[fixed] && orbits.find(other) == other) {
        int[] image = findAutomorphism(after, graph.singleOut(before, other));
        if (image != null) {
          generators.accept(image);
          for (int vertex = 0; vertex < vertices; vertex++) {
            orbits.join(vertex, image[vertex]);
          }
        }
      }
    }
  }

  /** An automorphism that turns one colouring into the other, or null. */
  private int @Nullable [] findAutomorphism(long[] from, long[] to) {
    int[] guess = pairByColour(from, to);
    if (guess == null || graph.isAutomorphism(guess)) {
      return guess;
    }
    int point = firstShared(from);
    if (point == from.length) {
      return null;
    }
    long bytes = 3L * from.length * Long.BYTES;
    meter.reserve(bytes);
    long[] narrowed = graph.singleOut(from, point);
    int[] image = null;
    for (int target = 0; target < to.length && image == null; target++) {
      if (to[target] == from[point]) {
        image = findAutomorphism(narrowed, graph.singleOut(to, target));
      }
    }
    meter.release(bytes);
    return image;
  }

  /** The bijection between equal colours that moves the fewest points, or null if there is none. */
  private int @Nullable [] pairByColour(long[] from, long[] to) {
    Long2ObjectOpenHashMap<IntArrayList> vacant = new Long2ObjectOpenHashMap<>();
    for (int point = 0; point < to.length; point++) {
      if (from[point] != to[point]) {
        vacant.computeIfAbsent(to[point], unused -> new IntArrayList(1)).add(point);
      }
    }
    meter.tick(8 * to.length);
    int[] image = new int[from.length];
    for (int point = from.length - 1; point >= 0; point--) {
      IntArrayList targets = vacant.get(from[point]);
      if (from[point] == to[point]) {
        image[point] = point;
      } else if (targets == null || targets.isEmpty()) {
        return null;
      } else {
        image[point] = targets.popInt();
      }
    }
    return image;
  }

  /** The first point whose colour another has too, or the number of points. */
  private int firstShared(long[] colours) {
    Long2IntOpenHashMap counts = new Long2IntOpenHashMap(colours.length);
    for (long colour : colours) {
      counts.addTo(colour, 1);
    }
    meter.tick(4 * colours.length);
    int point = 0;
    while (point < colours.length && counts.get(colours[point]) == 1) {
      point++;
    }
    return point;
  }
}
