package org.dge.internal.store.kernel;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.NodeLookup;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.IndexQueryConstraints;
import org.neo4j.internal.kernel.api.NodeValueIndexCursor;
import org.neo4j.internal.kernel.api.PropertyIndexQuery;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.values.storable.Value;

/** The nodes with one value in a range index, read without Cypher. */
final class IndexSeek implements NodeLookup {
  private final KernelTransaction kernel;
  private final IndexDescriptor index;
  private final Value value;
  private final Meter meter;
  private final LongArrayList ids = new LongArrayList();
  private @Nullable NodeValueIndexCursor cursor;

  IndexSeek(KernelTransaction kernel, IndexDescriptor index, Value value, Meter meter) {
    this.kernel = kernel;
    this.index = index;
    this.value = value;
    this.meter = meter;
  }

  @Override
  public boolean readUpTo(long total) {
    try {
      if (cursor == null) {
        cursor =
            kernel
                .cursors()
                .allocateNodeValueIndexCursor(kernel.cursorContext(), kernel.memoryTracker());
        kernel
            .dataRead()
            .nodeIndexSeek(
                kernel.queryContext(),
                kernel.dataRead().indexReadSession(index),
                cursor,
                IndexQueryConstraints.unconstrained(),
                PropertyIndexQuery.exact(index.schema().getPropertyIds()[0], value));
      }
    } catch (KernelException | IllegalStateException dropped) {
      // It never ends, so the search goes by labels.
      close();
      return false;
    }
    meter.reserve(Math.max(0, total - ids.size()) * Long.BYTES);
    for (; ids.size() < total; meter.tick(16)) {
      if (!cursor.next()) {
        return true;
      }
      ids.add(cursor.nodeReference());
    }
    return false;
  }

  @Override
  public LongList ids() {
    return ids;
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.close();
      cursor = null;
    }
  }
}
