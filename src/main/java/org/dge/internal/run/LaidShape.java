package org.dge.internal.run;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Guide;

/**
 * The relationship patterns that a match lays on the graph, by type expression and direction.
 * Matches with equal ones are the same under {@code distinct: 'shape'}.
 */
final class LaidShape {
  /** The most that a shape and its guide take for each node, while they are made. */
  static final int BYTES_PER_NODE = 64;

  private final int[] nodes;

  /**
   * For each type, the pairs of its start and its end, ascending. An undirected one starts at the
   * lower.
   */
  private final Map<Type, long[]> pairs = new HashMap<>();

  private record Type(String expression, boolean directed) {}

  /** Makes the shapes of one pattern's matches. */
  static final class Maker {
    private final Pattern pattern;
    private final IdentityHashMap<Pattern.Relationship, Type> types = new IdentityHashMap<>();

    Maker(Pattern pattern) {
      this.pattern = pattern;
      pattern
          .allRelationships()
          .forEach(link -> types.put(link, new Type(link.types().toCypher(), link.directed())));
    }

    LaidShape of(Binding match) {
      Map<Type, LongArrayList> laid = new HashMap<>();
      IntArrayList nodes = new IntArrayList(match.nodes, 0, pattern.nodes().size());
      pattern
          .relationships()
          .forEach(link -> lay(link, match.nodes[link.start()], match.nodes[link.end()], laid));
      for (int repeat = 0; repeat < pattern.repeats().size(); repeat++) {
        List<Pattern.Relationship> hops = pattern.repeats().get(repeat).relationships();
        IntArrayList path = match.pathNodes[repeat];
        nodes.addAll(path.subList(1, path.size() - 1));
        for (int place = 0; place < path.size() - 1; place++) {
          Pattern.Relationship hop = hops.get(place % hops.size());
          int first = place - place % hops.size();
          lay(hop, path.getInt(first + hop.start()), path.getInt(first + hop.end()), laid);
        }
      }
      match.meter.tick(32 * nodes.size());
      return new LaidShape(nodes.toIntArray(), laid);
    }

    private void lay(Pattern.Relationship link, int start, int end, Map<Type, LongArrayList> laid) {
      boolean swapped = !link.directed() && end < start;
      laid.computeIfAbsent(types.get(link), unused -> new LongArrayList())
          .add((long) (swapped ? end : start) << Integer.SIZE | (swapped ? start : end));
    }
  }

  private LaidShape(int[] nodes, Map<Type, LongArrayList> laid) {
    this.nodes = nodes;
    Arrays.sort(nodes);
    laid.forEach((type, own) -> pairs.put(type, own.longStream().sorted().toArray()));
  }

  Guide guide() {
    return new Guide(nodes, pairs.values().stream().flatMapToLong(Arrays::stream).toArray());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LaidShape shape
        && Arrays.equals(nodes, shape.nodes)
        && pairs.size() == shape.pairs.size()
        && pairs.entrySet().stream()
            .allMatch(type -> Arrays.equals(type.getValue(), shape.pairs.get(type.getKey())));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(nodes) + pairs.values().stream().mapToInt(Arrays::hashCode).sum();
  }
}
