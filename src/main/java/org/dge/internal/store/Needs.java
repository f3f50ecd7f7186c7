package org.dge.internal.store;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a call reads of the graph.
 *
 * @param labelsRead the labels that it can tell apart, or null for all
 * @param vicinity gives the part of the scope that holds every match, or null if none is known
 */
public record Needs(
    Scope scope, @Nullable Set<Integer> labelsRead, Supplier<@Nullable Vicinity> vicinity) {
  /**
   * Some nodes by store id, and all relationships that are at most {@code hops} steps from them.
   */
  public record Vicinity(LongSet centres, long hops) {}
}
