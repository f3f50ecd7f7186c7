package org.dge.internal.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.RelationshipSelection;

/** Reads just the graph around some nodes, which costs the same however much else has changed. */
final class VicinityLoader {
  private static final int STEPS_PER_RECORD = 32;
  private static final int BYTES_PER_RECORD = 48;

  private final KernelTransaction kernel;
  private final Meter meter;
  private final GraphBuilder builder;
  private final RelationshipSelection selection;
  private final LongOpenHashSet nodes = new LongOpenHashSet();
  private final LongOpenHashSet relationships = new LongOpenHashSet();
  private long budget;

  /** {@code budget} is the most records worth reading. */
  VicinityLoader(KernelTransaction kernel, Scope scope, long budget, Meter meter) {
    this.kernel = kernel;
    this.meter = meter;
    this.budget = budget;
    this.builder = new GraphBuilder(meter);
    Set<Integer> types = scope.types();
    this.selection =
        types == null
            ? RelationshipSelection.ALL_RELATIONSHIPS
            : RelationshipSelection.selection(
                types.stream().mapToInt(type -> type).toArray(), Direction.BOTH);
  }

  /** Null if the budget ran out. */
  @Nullable Graph load(Needs.Vicinity vicinity) {
    meter.guard().enterPhase(Phase.READING_VICINITY);
    try (NodeCursor node =
            kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
        RelationshipTraversalCursor links =
            kernel
                .cursors()
                .allocateRelationshipTraversalCursor(
                    kernel.cursorContext(), kernel.memoryTracker());
        StoreReader reader = new StoreReader(kernel)) {
      LongArrayList frontier = new LongArrayList(vicinity.centres());
      nodes.addAll(frontier);
      for (long hop = 0; !frontier.isEmpty() && (hop == 0 || hop < vicinity.hops()); hop++) {
        LongArrayList next = new LongArrayList();
        for (int i = 0; i < frontier.size() && budget >= 0; i++) {
          kernel.dataRead().singleNode(frontier.getLong(i), node);
          spend();
          if (node.next()) {
            builder.addNode(frontier.getLong(i));
            node.relationships(links, selection);
            addAll(links, next);
          }
        }
        frontier = next;
      }
      return budget < 0 ? null : builder.build(reader);
    }
  }

  private void addAll(RelationshipTraversalCursor links, LongArrayList next) {
    while (budget >= 0 && links.next()) {
      spend();
      if (relationships.add(links.relationshipReference())) {
        builder.addRelationship(
            links.relationshipReference(),
            links.sourceNodeReference(),
            links.targetNodeReference(),
            links.type());
        if (nodes.add(links.otherNodeReference())) {
          next.add(links.otherNodeReference());
        }
      }
    }
  }

  private void spend() {
    budget--;
    meter.reserve(BYTES_PER_RECORD);
    meter.tick(STEPS_PER_RECORD);
  }
}
