package org.dge.internal.subgraphs;

import org.dge.internal.control.Shortcut;

/** The shortcuts by which {@code dge.subgraphs} leaves matches unvisited. */
public enum Covering implements Shortcut {
  ORBITS(
      "Takes one of the matches, and one of the obligations, that a symmetry exchanges. Sound when"
          + " the symmetry keeps the variables of `by` in place, and a node gets every role of its"
          + " vertex's orbit."),
  WITNESSES(
      "Stops listing matches, and looks for one for each element that is still open. Sound when the"
          + " obligations of every expansion are searched to their end."),
  TWIN_LISTS(
      "Looks for witnesses in lists of candidates that twins share. Sound when each edge has a pair"
          + " of vertices to itself, and no constraint ties a relationship to another element.");

  private final String soundWhen;

  Covering(String soundWhen) {
    this.soundWhen = soundWhen;
  }

  @Override
  public String soundWhen() {
    return soundWhen;
  }
}
