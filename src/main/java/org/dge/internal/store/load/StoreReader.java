package org.dge.internal.store.load;

import org.dge.internal.graph.LabelSource;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.EntityCursor;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** Reads single nodes and relationships as one transaction sees them, on its thread. */
public final class StoreReader implements LabelSource, AutoCloseable {
  private final Read read;
  private final NodeCursor nodes;
  private final RelationshipScanCursor relationships;
  private final PropertyCursor properties;

  /** A relationship's ends and type. */
  public record Link(long start, long end, int type) {}

  public StoreReader(Caller caller) {
    this(caller.kernel);
  }

  StoreReader(KernelTransaction kernel) {
    this.read = kernel.dataRead();
    this.nodes =
        kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
    this.relationships =
        kernel
            .cursors()
            .allocateRelationshipScanCursor(kernel.cursorContext(), kernel.memoryTracker());
    this.properties =
        kernel.cursors().allocatePropertyCursor(kernel.cursorContext(), kernel.memoryTracker());
  }

  @Override
  public int @Nullable [] labelsOf(long nodeId) {
    read.singleNode(nodeId, nodes);
    return nodes.next() ? nodes.labels().all().clone() : null;
  }

  /** Null if the relationship does not exist. */
  public @Nullable Link link(long id) {
    read.singleRelationship(id, relationships);
    return relationships.next()
        ? new Link(
            relationships.sourceNodeReference(),
            relationships.targetNodeReference(),
            relationships.type())
        : null;
  }

  /** Cypher's null if the property or its owner does not exist. */
  public Value property(boolean ofNode, long id, PropertySelection key) {
    PropertyCursor found = properties(ofNode, id, key);
    return found != null && found.next() ? found.propertyValue() : Values.NO_VALUE;
  }

  /** A cursor that the next call moves, or null if the owner does not exist. */
  @Nullable PropertyCursor properties(boolean ofNode, long id, PropertySelection keys) {
    if (ofNode) {
      read.singleNode(id, nodes);
    } else {
      read.singleRelationship(id, relationships);
    }
    if (!(ofNode ? nodes.next() : relationships.next())) {
      return null;
    }
    EntityCursor owner = ofNode ? nodes : relationships;
    owner.properties(properties, keys);
    return properties;
  }

  @Override
  public void close() {
    properties.close();
    relationships.close();
    nodes.close();
  }
}
