package org.dge.internal.store.load;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongComparator;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.graph.GraphEditor;
import org.dge.internal.store.kernel.Changes;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.Scope;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.IndexQueryConstraints;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.NodeLabelIndexCursor;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTypeIndexCursor;
import org.neo4j.internal.kernel.api.TokenPredicate;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.kernel.api.KernelTransaction;

/** Reads a {@link Scope} into a graph, as one transaction sees it. */
final class GraphLoader {
  private static final int ANY = -1;
  private static final int STEPS_PER_RECORD = 16;
  private static final int BYTES_PER_CHANGE = 32;

  private final KernelTransaction kernel;
  private final Read read;
  private final Scope scope;
  private final Meter meter;

  GraphLoader(KernelTransaction kernel, Scope scope, Meter meter) {
    this.kernel = kernel;
    this.read = kernel.dataRead();
    this.scope = scope;
    this.meter = meter;
  }

  long estimateBytes() {
    return Graph.estimateBytes(scope.nodesIn(read), scope.relationshipsIn(read));
  }

  Graph build(LookupIndexes indexes) {
    meter.guard().enterPhase(Phase.BUILDING);
    // The store's counts include what a restricted user may neither get nor learn of.
    if (Privileges.seeEverything(kernel)) {
      // Asking for it all at once refuses a graph that cannot fit before any work is done.
      long peak = GraphBuilder.estimatePeakBytes(scope.nodesIn(read), scope.relationshipsIn(read));
      meter.reserve(peak);
      meter.release(peak);
    }
    GraphBuilder builder = new GraphBuilder(meter);
    try (StoreReader reader = new StoreReader(kernel)) {
      RelationshipPipe.fill(
          builder,
          scope.relationshipsIn(read),
          meter,
          pipe -> addRelationships(pipe, indexes.types()));
      addNodes(builder, indexes.labels());
      if (builder.nodeCount() < LookupIndexes.SCAN_SHARE * read.estimateCountsForNode(ANY)) {
        return builder.build(reader);
      }
      try (LabelScan labels = new LabelScan(kernel, reader, meter)) {
        return builder.build(labels);
      }
    } catch (KernelException failure) {
      throw unreadableIndex(failure);
    }
  }

  /** The graph with the changed nodes and relationships as they are now. */
  Graph update(Graph base, List<Changes> changes) {
    meter.guard().enterPhase(Phase.REFRESHING);
    LongOpenHashSet nodes = new LongOpenHashSet();
    LongOpenHashSet relationships = new LongOpenHashSet();
    for (Changes commit : changes) {
      meter.reserve(commit.size() * BYTES_PER_CHANGE);
      nodes.addAll(commit.nodes());
      relationships.addAll(commit.relationships());
      meter.tick((int) commit.size() * 4);
    }
    try (StoreReader reader = new StoreReader(kernel)) {
      GraphEditor editor = new GraphEditor(base, reader, relationships, meter);
      inOrder(nodes).forEach(id -> updateNode(id, editor, reader));
      IntPredicate wanted = scope.typeTest();
      inOrder(relationships).forEach(id -> updateRelationship(id, wanted, nodes, editor, reader));
      return editor.build();
    }
  }

  /** What was made together then gets numbers close together, as in a build. */
  private LongArrayList inOrder(LongOpenHashSet ids) {
    LongArrayList sorted = new LongArrayList(ids);
    sorted.unstableSort(
        (LongComparator)
            (a, b) -> {
              meter.tick(2);
              return Long.compare(a, b);
            });
    return sorted;
  }

  private void updateRelationship(
      long id,
      IntPredicate wanted,
      LongOpenHashSet revisited,
      GraphEditor editor,
      StoreReader reader) {
    StoreReader.Link link = reader.link(id);
    if (link != null && wanted.test(link.type())) {
      // A reused id can have ends that none of these changes names.
      for (long end : new long[] {link.start(), link.end()}) {
        if (revisited.add(end)) {
          editor.revisitNode(end);
        }
      }
      editor.addRelationship(id, link.start(), link.end(), link.type());
    }
    meter.tick(4 * STEPS_PER_RECORD);
  }

  private void updateNode(long id, GraphEditor editor, StoreReader reader) {
    editor.revisitNode(id);
    if (scope.labels() == null || !scope.labels().isEmpty()) {
      int[] labels = reader.labelsOf(id);
      if (labels != null && scope.hasNodeWith(labels)) {
        editor.includeNode(id);
      }
    }
    meter.tick(4 * STEPS_PER_RECORD);
  }

  private void addRelationships(RelationshipPipe pipe, @Nullable IndexDescriptor index) {
    Set<Integer> types = scope.types();
    if (types != null && types.isEmpty()) {
      return;
    }

    if (types == null || index == null) {
      scanRelationships(pipe);
      return;
    }
    try (RelationshipTypeIndexCursor cursor =
        kernel
            .cursors()
            .allocateRelationshipTypeIndexCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (int type : types) {
        read.relationshipTypeScan(
            read.tokenReadSession(index),
            cursor,
            IndexQueryConstraints.unconstrained(),
            new TokenPredicate(type),
            kernel.cursorContext());
        while (cursor.next()) {
          if (cursor.readFromStore() && cursor.type() == type) {
            pipe.add(
                cursor.relationshipReference(),
                cursor.sourceNodeReference(),
                cursor.targetNodeReference(),
                type);
          }
          pipe.tick();
        }
      }
    } catch (KernelException failure) {
      throw unreadableIndex(failure);
    }
  }

  private void scanRelationships(RelationshipPipe pipe) {
    try (RelationshipScanCursor cursor =
        kernel
            .cursors()
            .allocateRelationshipScanCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      read.allRelationshipsScan(cursor);
      IntPredicate wanted = scope.typeTest();
      while (cursor.next()) {
        int type = cursor.type();
        if (wanted.test(type)) {
          pipe.add(
              cursor.relationshipReference(),
              cursor.sourceNodeReference(),
              cursor.targetNodeReference(),
              type);
        }
        pipe.tick();
      }
    }
  }

  private void addNodes(GraphBuilder builder, @Nullable IndexDescriptor index)
      throws KernelException {
    Set<Integer> labels = scope.labels();
    if (labels != null && labels.isEmpty()) {
      return;
    }

    if (labels == null || index == null) {
      scanNodes(builder);
      return;
    }
    try (NodeLabelIndexCursor cursor =
        kernel
            .cursors()
            .allocateNodeLabelIndexCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (int label : labels) {
        read.nodeLabelScan(
            read.tokenReadSession(index),
            cursor,
            IndexQueryConstraints.unconstrained(),
            new TokenPredicate(label),
            kernel.cursorContext());
        while (cursor.next()) {
          builder.addNode(cursor.nodeReference());
          meter.tick(STEPS_PER_RECORD);
        }
      }
    }
  }

  private void scanNodes(GraphBuilder builder) {
    try (NodeCursor cursor =
        kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      read.allNodesScan(cursor);
      while (cursor.next()) {
        if (scope.labels() == null || scope.hasNodeWith(cursor.labels().all())) {
          builder.addNode(cursor.nodeReference());
        }
        meter.tick(STEPS_PER_RECORD);
      }
    }
  }

  private static IllegalStateException unreadableIndex(KernelException failure) {
    return new IllegalStateException("dge could not read a lookup index", failure);
  }
}
