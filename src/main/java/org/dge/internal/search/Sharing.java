package org.dge.internal.search;

/** Where a searching thread offers work to idle ones. */
interface Sharing {
  boolean isWanted();

  void offer(Task task);
}
