package org.dge.internal.store.kernel;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.Read;

/**
 * What a snapshot holds: the relationships of some types with their end nodes, and besides those
 * the nodes with some labels. Both are token ids; null means all.
 */
public record Scope(@Nullable Set<Integer> types, @Nullable Set<Integer> labels) {
  private static final int ANY = -1;

  /** From the count store, at once. An exact count would scan for a restricted user or a writer. */
  public long relationshipsIn(Read read) {
    long count = 0;
    for (int type : types == null ? Set.of(ANY) : types) {
      count += read.estimateCountsForRelationships(ANY, type, ANY);
    }
    return count;
  }

  public long nodesIn(Read read) {
    long all = read.estimateCountsForNode(ANY);
    return labels == null
        ? all
        : Math.min(
            all,
            2 * relationshipsIn(read)
                + labels.stream().mapToLong(read::estimateCountsForNode).sum());
  }

  public boolean covers(Scope other) {
    return covers(types, other.types) && covers(labels, other.labels);
  }

  public IntPredicate typeTest() {
    if (types == null) {
      return type -> true;
    }
    return new IntOpenHashSet(types)::contains;
  }

  public boolean hasNodeWith(int[] nodeLabels) {
    for (int i = 0; labels != null && i < nodeLabels.length; i++) {
      if (labels.contains(nodeLabels[i])) {
        return true;
      }
    }
    return labels == null;
  }

  private static boolean covers(@Nullable Set<Integer> wider, @Nullable Set<Integer> narrower) {
    return wider == null || (narrower != null && wider.containsAll(narrower));
  }
}
