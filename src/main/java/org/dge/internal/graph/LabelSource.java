package org.dge.internal.graph;

import org.jspecify.annotations.Nullable;

/** Where a graph under construction reads its nodes' labels. */
@FunctionalInterface
public interface LabelSource {
  /** The labels in an array that the caller may keep, or null if the node does not exist. */
  int @Nullable [] labelsOf(long nodeId);
}
