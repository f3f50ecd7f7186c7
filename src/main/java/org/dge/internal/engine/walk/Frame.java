package org.dge.internal.engine.walk;

import org.jspecify.annotations.Nullable;

/**
 * One step that has been taken. Its states are the choices of relationships that lead on, in groups
 * with the same node. The walk goes through each group once, so no node mapping comes twice.
 */
final class Frame {
  Step step;

  /** The repetitions begun, in a repeated part. */
  int repetitions;

  int first;
  int end;

  // The group that the walk is in, and where the next begins.
  int group;
  int groupEnd;
  int nextGroup;

  // The state that is loaded, and what it holds.
  int active;
  int node;
  int relationship;
  @Nullable Object carried;

  boolean mayExit;
  boolean mayGoOn;

  /** Whether its node is marked as taken by this frame. */
  boolean took;

  /** Whether a path through its node came to the target, or might have. */
  boolean arrived;

  /** For a start, how many of its nodes have been looked at. */
  long scanned;

  Frame(Step step) {
    this.step = step;
  }
}
