package org.dge.internal.engine.walk;

import org.jspecify.annotations.Nullable;

/**
 * One step that has been taken. Its states are the choices of relationships that lead on, in groups
 * with the same node. Each extends a state of the frame before, its parent.
 */
public final class Frame {
  public final int depth;
  public Stage stage;

  // In a repeated part: the repetitions begun, and how many there may be.
  public int repetitions;
  public int least;
  public int most;

  public int first;
  public int end;

  // The group that the walk is in, and where the next begins.
  int group;
  int groupEnd;
  int nextGroup;

  // The state that is loaded, and what it holds. The key is in its stage's column.
  int active;
  public int node;
  public int relationship;
  public double key;
  @Nullable Object carried;

  // The states are those of one batch of parents. For a start, they are those of some of its nodes.
  int firstParent;
  int nextParent;
  long startsTried;

  // The parents of earlier batches that came to a complete mapping lie between these two.
  int fruitfulFrom;
  int fruitfulTo;
  long completionsBefore;

  boolean mayExit;
  boolean mayGoOn;
  boolean entered;

  /** Whether its node is marked as taken by this frame. */
  public boolean took;

  /** Whether a path through its node came to an end, or might have. */
  public boolean arrived;

  Frame(int depth, Stage stage) {
    this.depth = depth;
    this.stage = stage;
  }
}
