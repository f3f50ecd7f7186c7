package org.dge.internal.store.kernel;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.neo4j.collection.diffset.LongDiffSets;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;

/**
 * The ids that a transaction touched. What became of them is read from the store later.
 *
 * @param nodes created, deleted, changed, or at the end of one of {@code relationships}
 * @param relationships created or deleted
 * @param rewritten the relationships whose properties changed, or null if they were too many
 */
public record Changes(
    LongArrayList nodes, LongArrayList relationships, @Nullable LongArrayList rewritten) {
  /** Returns null for a transaction with more than {@code most} changes to the graph's shape. */
  public static @Nullable Changes of(ReadableTransactionState state, long most) {
    LongArrayList nodes = new LongArrayList();
    LongArrayList relationships = new LongArrayList();
    if (size(state.addedAndRemovedNodes()) + size(state.addedAndRemovedRelationships()) > most) {
      return null;
    }
    add(state.addedAndRemovedNodes(), nodes);
    add(state.addedAndRemovedRelationships(), relationships);
    for (NodeState node : state.modifiedNodes()) {
      nodes.add(node.getId());
      if (nodes.size() > most - relationships.size()) {
        return null;
      }
    }
    return new Changes(nodes, relationships, rewritten(state, most));
  }

  /** The changes to the graph's shape. */
  public long size() {
    return (long) nodes.size() + relationships.size();
  }

  public long words() {
    return size() + (rewritten == null ? 0 : rewritten.size());
  }

  private static @Nullable LongArrayList rewritten(ReadableTransactionState state, long most) {
    LongArrayList ids = new LongArrayList();
    for (RelationshipState relationship : state.modifiedRelationships()) {
      if (relationship.hasPropertyChanges()
          && !state.relationshipIsAddedInThisBatch(relationship.getId())) {
        ids.add(relationship.getId());
      }
      if (ids.size() > most) {
        return null;
      }
    }
    return ids;
  }

  private static long size(LongDiffSets ids) {
    return (long) ids.getAdded().size() + ids.getRemoved().size();
  }

  private static void add(LongDiffSets ids, LongArrayList to) {
    if (!ids.isEmpty()) {
      ids.getAdded().each(to::add);
      ids.getRemoved().each(to::add);
    }
  }
}
