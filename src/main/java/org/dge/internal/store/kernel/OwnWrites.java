package org.dge.internal.store.kernel;

import org.jspecify.annotations.Nullable;
import org.neo4j.collection.diffset.LongDiffSets;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;

/** What the caller's transaction has written and not yet committed. */
public final class OwnWrites {
  private final ReadableTransactionState state;

  private OwnWrites(ReadableTransactionState state) {
    this.state = state;
  }

  /** Null if there are none. */
  public static @Nullable OwnWrites of(KernelTransaction kernel) {
    TxStateHolder holder = (TxStateHolder) kernel;
    return holder.hasTxStateWithChanges() && holder.txState().hasDataChanges()
        ? new OwnWrites(holder.txState())
        : null;
  }

  /** About how many there are. */
  public long count() {
    return state.getDataRevision();
  }

  boolean addLabel(int label) {
    return !state.nodesWithLabelChanged(label).getAdded().isEmpty();
  }

  boolean addType(int type) {
    return !state.relationshipsWithTypeChanged(type).getAdded().isEmpty();
  }

  public @Nullable Changes changes(long most) {
    return Changes.of(state, most);
  }

  /**
   * Whether the call could tell the committed graph from its own. The cost does not grow with the
   * writes.
   */
  public boolean affect(ReadSet needs) {
    Scope scope = needs.scope();
    LongDiffSets nodes = state.addedAndRemovedNodes();
    if (needs.labelsRead() == null
        || !nodes.getRemoved().isEmpty()
        || (scope.labels() == null && !nodes.isEmpty())) {
      return true;
    }
    for (int label : needs.labelsRead()) {
      if (!state.nodesWithLabelChanged(label).isEmpty()) {
        return true;
      }
    }
    return scope.types() == null
        ? !state.addedAndRemovedRelationships().isEmpty()
        : scope.types().stream()
            .anyMatch(type -> !state.relationshipsWithTypeChanged(type).isEmpty());
  }
}
