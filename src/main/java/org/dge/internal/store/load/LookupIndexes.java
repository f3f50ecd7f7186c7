package org.dge.internal.store.load;

import java.util.Iterator;
import org.dge.internal.control.Phase;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.kernel.Scope;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.InternalIndexState;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.internal.schema.SchemaDescriptor;
import org.neo4j.internal.schema.SchemaDescriptors;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * The lookup indexes that a build reads, or null where it scans the store instead.
 *
 * <p>Getting an index takes a lock in Neo4j. That happens in the caller's own transaction and
 * before any lock of dge's, so Neo4j's deadlock detector sees every wait that can last.
 */
record LookupIndexes(@Nullable IndexDescriptor types, @Nullable IndexDescriptor labels) {
  /** From this share of all records on, scanning the store beats looking them up. */
  static final double SCAN_SHARE = 0.5;

  static LookupIndexes lock(KernelTransaction kernel, Scope scope, CallGuard guard) {
    Read read = kernel.dataRead();
    boolean fewRelationships =
        scope.relationshipsIn(read) < SCAN_SHARE * new Scope(null, null).relationshipsIn(read);
    boolean byLabel = scope.labels() != null && !scope.labels().isEmpty();
    guard.enterPhase(Phase.WAITING_FOR_INDEX);
    return guard.watch(
        () ->
            new LookupIndexes(
                fewRelationships
                    ? online(kernel, SchemaDescriptors.ANY_TOKEN_RELATIONSHIP_SCHEMA_DESCRIPTOR)
                    : null,
                byLabel
                    ? online(kernel, SchemaDescriptors.ANY_TOKEN_NODE_SCHEMA_DESCRIPTOR)
                    : null));
  }

  private static @Nullable IndexDescriptor online(
      KernelTransaction kernel, SchemaDescriptor schema) {
    try {
      for (Iterator<IndexDescriptor> indexes = kernel.schemaRead().index(schema);
          indexes.hasNext(); ) {
        IndexDescriptor index = indexes.next();
        if (kernel.schemaRead().indexGetState(index) == InternalIndexState.ONLINE) {
          return index;
        }
      }
      return null;
    } catch (KernelException dropped) {
      return null;
    }
  }
}
