package org.dge.internal.store.kernel;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a call reads of the graph.
 *
 * @param labelsRead the labels that it can tell apart, or null for all
 * @param given the number of elements that it starts from, or -1 if it names none
 */
public record ReadSet(Scope scope, @Nullable Set<Integer> labelsRead, long given) {
  public ReadSet and(ReadSet other) {
    return new ReadSet(
        new Scope(
            both(scope.types(), other.scope.types()), both(scope.labels(), other.scope.labels())),
        both(labelsRead, other.labelsRead),
        given);
  }

  private static @Nullable Set<Integer> both(
      @Nullable Set<Integer> one, @Nullable Set<Integer> other) {
    return one == null || other == null
        ? null
        : Stream.concat(one.stream(), other.stream()).collect(Collectors.toSet());
  }

  /** Applying so many of its own writes to a snapshot costs little beside the call itself. */
  public long fewWrites() {
    return 512 + 16 * Math.max(0, given);
  }
}
