package org.dge.internal.engine.sets.filter;

import org.jspecify.annotations.Nullable;

/**
 * What a search starts from.
 *
 * @param rings null if they have not been sought, or are no help
 */
public record Filtered(Candidates candidates, boolean ringsSought, @Nullable Rings rings) {
  public static Filtered of(Candidates candidates) {
    return new Filtered(candidates, false, null);
  }

  public boolean exhausted() {
    return candidates.exhausted();
  }
}
