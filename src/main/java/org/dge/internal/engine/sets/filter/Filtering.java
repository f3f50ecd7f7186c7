package org.dge.internal.engine.sets.filter;

import org.dge.internal.control.Shortcut;

/** The shortcuts of the filter. None changes the sets that it ends with. */
public enum Filtering implements Shortcut {
  REACH(
      "Tests only those nodes that are marked as next to a neighbour's candidates. Sound when the"
          + " arc asks for at least one relationship."),
  LEAVES_LAST(
      "Refines a vertex with one neighbour only once, after all others. Sound when that neighbour"
          + " has further ones, since a node that the leaf loses is then nobody's partner.");

  private final String soundWhen;

  Filtering(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
