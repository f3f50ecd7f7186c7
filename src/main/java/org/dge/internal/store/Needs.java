package org.dge.internal.store;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a call reads of the graph.
 *
 * @param labelsRead the labels that it can tell apart, or null for all
 * @param given the number of elements that it starts from, or -1 if it names none
 */
public record Needs(Scope scope, @Nullable Set<Integer> labelsRead, long given) {
  /** Applying so many of its own writes to a snapshot costs little beside the call itself. */
  long fewWrites() {
    return 512 + 16 * Math.max(0, given);
  }
}
