package org.dge.internal.problem;

/** The conditions on one vertex alone. */
@FunctionalInterface
public interface NodeScreen {
  /** Returns those of the nodes that pass, in the same order. It may reuse the array. */
  int[] retain(int[] nodes);
}
