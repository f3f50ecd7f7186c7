package org.dge.internal.engine.threads;

/** Where a searching thread offers work to idle ones. */
public interface Sharing {
  boolean isWanted();

  void offer(Task task);
}
