package org.dge.internal.engine.sets.search.prune;

import org.dge.internal.control.Shortcut;

/** The shortcuts of the adaptive search over sets. */
public enum Rule implements Shortcut {
  HALL_CHECK(
      "After failures, ends a branch whose unmatched vertices cannot all get different nodes. Sound"
          + " when nodes differ."),
  DIAGONALS(
      "Vertices that face each other across a short ring keep only nodes with common neighbours."
          + " Always sound."),
  SUPPORTS(
      "Both ends of an unmatched edge keep only the nodes with a neighbour at the other end. Always"
          + " sound."),
  TWINS("Treats interchangeable nodes as one. Sound when no constraint tells them apart."),
  PARTS("Multiplies the counts of parts. Sound when they share no edge, constraint or candidate."),
  LEAVES(
      "Counts vertices by a formula. Sound when their neighbours are matched and no constraint ties"
          + " them."),
  LAST_EDGE(
      "Counts one open edge with the leaves, by classes of its matches. Sound when none of these"
          + " vertices has a constraint."),
  COUNT_CACHE(
      "Remembers the count of a part within one call. Sound when it is keyed by all that the part"
          + " can see."),
  BUSIEST_FIRST(
      "Starts a search that may be given up at the nodes with the most relationships. Always"
          + " sound, since it changes only the order in which the first vertex takes its slots.");

  private final String soundWhen;

  Rule(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
