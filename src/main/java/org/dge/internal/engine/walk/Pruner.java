package org.dge.internal.engine.walk;

import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.engine.walk.step.Sorting;
import org.dge.internal.engine.walk.step.Step;

/**
 * One {@link Kind} of pruning at one step, for one thread. It implements the moments at which it
 * acts.
 */
public interface Pruner {
  /** A shortcut that a walk takes while it runs. */
  interface Kind extends Shortcut {
    Pruner pruner(Stage stage, WalkStack walk);

    /** The orders that it seeks in. */
    Stream<Sorting> sortings(Step step, WalkPlan plan);
  }

  /** Before a new frame gathers what extends the active state of the frame before. */
  interface OfParents extends Pruner {
    boolean mayLeave(Frame frame, int from);
  }

  /**
   * Right after that, on the candidates from {@code first} up to the top of the states. A start
   * comes from -1.
   */
  interface OfCandidates extends Pruner {
    void sift(Frame frame, int from, int first);
  }

  /** Once a frame has all its states. */
  interface OfFrames extends Pruner {
    void filled(Frame frame);
  }

  /** As the walk goes into one node of a frame, and comes back from it. */
  interface OfNodes extends Pruner {
    boolean enters(Frame frame);

    default void leaves(Frame frame) {}
  }

  /** In place of taking the step. */
  interface Counter extends Pruner {
    /** The matches that go on from the frame's node by the step, or -1 if it cannot tell. */
    long count(Frame before);
  }
}
