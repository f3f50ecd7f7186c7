package org.dge.internal.engine.sets.query;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link Bundle} seen from one of its two vertices: the pair constraint of the algorithms. */
public final class Arc {
  public final int index;
  public final int from;
  public final int to;
  final Bundle bundle;

  /** The kinds that can serve the bundle's first edge, or null if all can. */
  final boolean @Nullable [] kinds;

  /** Whether one entry of a fitting kind is all that the bundle asks. */
  final boolean plain;

  Arc(int index, int from, int to, Bundle bundle, boolean[] kinds, boolean plain) {
    this.index = index;
    this.from = from;
    this.to = to;
    this.bundle = bundle;
    this.kinds = all(kinds) ? null : kinds;
    this.plain = plain;
  }

  private static boolean all(boolean[] kinds) {
    for (boolean fits : kinds) {
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  /** The index of the same bundle's arc in the other direction. */
  public int reverseIndex() {
    return index ^ 1;
  }

  public boolean admits(char kind) {
    return kinds == null || kinds[kind];
  }

  public boolean admitsAll() {
    return kinds == null;
  }

  public boolean hasKindsOf(Arc other) {
    return Arrays.equals(kinds, other.kinds);
  }

  public boolean isPlain() {
    return plain;
  }

  public boolean isConditional() {
    return bundle.conditional;
  }

  public boolean needsReadAhead() {
    return bundle.needsReadAhead;
  }
}
