package org.dge.internal.engine.sets.filter;

/** A bipartite matching of up to 64 vertices, grown by one possible partner at a time. */
final class WordMatching {
  /** For each vertex that has a partner, all that this partner could serve. */
  private final long[] partnerOptions = new long[Long.SIZE];

  private long open;

  /** All that the partners so far could serve. No other open vertex can gain from a move. */
  private long spare;

  /** The vertices from which no move leads to an open one. That never changes (Kuhn, 1955). */
  private long stuck;

  private long visited;

  void begin(long vertices) {
    open = vertices;
    spare = 0;
    stuck = 0;
  }

  /** Offers a partner for any of these vertices. Returns whether all now have one. */
  boolean offer(long options) {
    if ((options & open) != 0) {
      serve(options);
      spare |= options;
    } else if ((options & ~stuck) != 0 && (spare & open) != 0) {
      visited = stuck;
      if (displace(options)) {
        spare |= options;
      } else {
        stuck = visited;
      }
    }
    return open == 0;
  }

  private void serve(long options) {
    int served = Long.numberOfTrailingZeros(options & open);
    partnerOptions[served] = options;
    open &= ~(1L << served);
  }

  /** Finds a place for a partner with these options, by moving others along. */
  private boolean displace(long options) {
    if ((options & open) != 0) {
      serve(options);
      return true;
    }
    while ((options & ~visited) != 0) {
      int taken = Long.numberOfTrailingZeros(options & ~visited);
      visited |= 1L << taken;
      if (displace(partnerOptions[taken])) {
        partnerOptions[taken] = options;
        return true;
      }
    }
    return false;
  }
}
