package org.dge.internal.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.neo4j.collection.diffset.LongDiffSets;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;

/**
 * The ids that a transaction touched. What became of them is read from the store later.
 *
 * @param nodes created, deleted, changed, or at the end of one of {@code relationships}
 * @param relationships created or deleted
 */
record Changes(LongArrayList nodes, LongArrayList relationships) {
  /** Returns null for a transaction with more than {@code most} changes. */
  static @Nullable Changes of(ReadableTransactionState state, long most) {
    Changes changes = new Changes(new LongArrayList(), new LongArrayList());
    if (!changes.add(state.addedAndRemovedNodes(), changes.nodes, most)
        || !changes.add(state.addedAndRemovedRelationships(), changes.relationships, most)) {
      return null;
    }
    for (NodeState node : state.modifiedNodes()) {
      changes.nodes.add(node.getId());
      if (changes.size() > most) {
        return null;
      }
    }
    return changes;
  }

  long size() {
    return (long) nodes.size() + relationships.size();
  }

  private boolean add(LongDiffSets ids, LongArrayList to, long most) {
    if (size() + ids.getAdded().size() + ids.getRemoved().size() > most) {
      return false;
    }
    if (!ids.isEmpty()) {
      ids.getAdded().each(to::add);
      ids.getRemoved().each(to::add);
    }
    return true;
  }
}
