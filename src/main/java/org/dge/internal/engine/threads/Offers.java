package org.dge.internal.engine.threads;

import org.jspecify.annotations.Nullable;

/** Decides when a busy thread looks for work to give to an idle one. */
public final class Offers {
  private static final int NODES_PER_OFFER = 64;

  private final @Nullable Sharing sharing;
  private final boolean always;
  private long searchNodes;

  /** With {@code always}, it looks at every search node, so that small tests share work. */
  public Offers(@Nullable Sharing sharing, boolean always) {
    this.sharing = sharing;
    this.always = always;
  }

  /** Counts a search node, and returns who wants work now, if anyone does. */
  public @Nullable Sharing atSearchNode() {
    return (++searchNodes % NODES_PER_OFFER == 0 || always) && sharing != null && sharing.isWanted()
        ? sharing
        : null;
  }

  public long searchNodes() {
    return searchNodes;
  }

  /** The deepest frame keeps one slot, or the thread would give away all that it has. */
  public static boolean canSpare(int untried, boolean deepest) {
    return untried > (deepest ? 1 : 0);
  }
}
