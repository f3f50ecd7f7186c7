package org.dge.internal.store;

import java.util.BitSet;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot holds: the relationships of some types with their end nodes, and besides those
 * the nodes with some labels. Both are token ids; null means all.
 */
public record Scope(@Nullable Set<Integer> types, @Nullable Set<Integer> labels) {
  boolean covers(Scope other) {
    return covers(types, other.types) && covers(labels, other.labels);
  }

  IntPredicate typeTest() {
    if (types == null) {
      return type -> true;
    }
    BitSet wanted = new BitSet();
    types.forEach(wanted::set);
    return wanted::get;
  }

  boolean hasNodeWith(int[] nodeLabels) {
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
