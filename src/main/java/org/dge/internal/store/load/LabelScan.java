package org.dge.internal.store.load;

import org.dge.internal.control.Meter;
import org.dge.internal.graph.LabelSource;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * Reads the labels of ascending nodes off one scan of the store. Neo4j promises no order, so a node
 * that the scan does not bring in its turn is looked up.
 */
final class LabelScan implements LabelSource, AutoCloseable {
  private final NodeCursor cursor;
  private final LabelSource lookup;
  private final Meter meter;
  private long at = -1;

  LabelScan(KernelTransaction kernel, LabelSource lookup, Meter meter) {
    this.cursor =
        kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
    this.lookup = lookup;
    this.meter = meter;
    kernel.dataRead().allNodesScan(cursor);
  }

  @Override
  public int @Nullable [] labelsOf(long nodeId) {
    while (at < nodeId) {
      at = cursor.next() ? cursor.nodeReference() : Long.MAX_VALUE;
      meter.tick(8);
    }
    return at == nodeId ? cursor.labels().all().clone() : lookup.labelsOf(nodeId);
  }

  @Override
  public void close() {
    cursor.close();
  }
}
