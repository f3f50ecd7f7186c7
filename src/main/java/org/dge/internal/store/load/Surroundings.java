package org.dge.internal.store.load;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphEditor;
import org.dge.internal.graph.Kinds;
import org.dge.internal.store.Caller;
import org.dge.internal.store.cache.Columns;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.Scope;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.RelationshipSelection;

/**
 * A graph that grows by the relationships of single nodes, as the caller's transaction sees them.
 * Its numbers stay.
 */
public final class Surroundings implements AutoCloseable {
  private static final int STEPS_PER_RECORD = 32;
  private static final int BYTES_PER_RECORD = 64;

  /** What compiling and planning again cost, in records. */
  private static final int RECORDS_PER_VIEW = 128;

  private final KernelTransaction kernel;
  private final Meter meter;
  private final StoreReader reader;
  private final AtomicLong spent;
  private final LongSet relationships = new LongOpenHashSet();
  private final Long2ObjectOpenHashMap<int @Nullable []> labels = new Long2ObjectOpenHashMap<>();
  private final Map<PropertyKey, Columns.Version> columns = new HashMap<>();
  private final BitSet kinds = new BitSet();
  private final MemoryScope editing;
  private GraphEditor editor;
  private Graph graph;
  private long budget;

  /** It adds what it reads to {@code spent}. */
  Surroundings(Caller caller, Scope scope, long budget, AtomicLong spent, Meter meter) {
    this.kernel = caller.kernel;
    this.meter = meter;
    this.budget = budget;
    this.spent = spent;
    this.reader = new StoreReader(kernel);
    this.editing = new MemoryScope(meter.guard());
    this.graph = Graph.UNREAD;
    this.editor = edit();
    (scope.types() == null
            ? caller.names().tokens(false)
            : scope.types().stream().mapToInt(type -> type))
        .sorted()
        .forEach(
            type -> {
              int outgoing = editor.includeType(type);
              kinds.set(outgoing, outgoing + 2);
            });
  }

  /** All the kinds that it can have. */
  public BitSet kinds() {
    return kinds;
  }

  /** The records that it may still read. */
  public long budget() {
    return budget;
  }

  public void addNode(long id) {
    spend(1);
    if (id >= 0 && labelsOf(id) != null) {
      editor.includeNode(id);
    }
  }

  /** One of a type that the call does not read changes nothing. */
  public void addRelationship(long id, StoreReader.Link link) {
    spend(1);
    if (relationships.add(id)) {
      editor.addRelationship(id, link.start(), link.end(), link.type());
    }
  }

  /**
   * Adds the relationships of these kinds that a node of the last view has, while the budget lasts.
   */
  public void expand(int node, BitSet wanted) {
    try (NodeCursor owner =
            kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
        RelationshipTraversalCursor links =
            kernel
                .cursors()
                .allocateRelationshipTraversalCursor(
                    kernel.cursorContext(), kernel.memoryTracker())) {
      kernel.dataRead().singleNode(graph.id(node), owner);
      boolean exists = owner.next();
      for (Direction direction : List.of(Direction.OUTGOING, Direction.INCOMING)) {
        int[] types =
            wanted.stream()
                .filter(kind -> Kinds.isOutgoing(kind) == (direction == Direction.OUTGOING))
                .map(kind -> graph.typeToken(Kinds.type(kind)))
                .toArray();
        if (exists && types.length > 0) {
          for (owner.relationships(links, RelationshipSelection.selection(types, direction));
              budget >= 0 && links.next(); ) {
            addRelationship(
                links.relationshipReference(),
                new StoreReader.Link(
                    links.sourceNodeReference(), links.targetNodeReference(), links.type()));
          }
        }
      }
    }
  }

  /** The graph with all that has been added. */
  public Snapshots.View view() {
    spend(RECORDS_PER_VIEW);
    graph = editor.build();
    editing.settle(graph.bytes());
    editor = edit();
    return new Snapshots.View(graph, Snapshots.Origin.BUILT, null, 0, columns);
  }

  @Override
  public void close() {
    reader.close();
  }

  private GraphEditor edit() {
    return new GraphEditor(graph, this::labelsOf, LongSet.of(), new Meter(editing));
  }

  private int @Nullable [] labelsOf(long id) {
    if (!labels.containsKey(id)) {
      labels.put(id, reader.labelsOf(id));
    }
    return labels.get(id);
  }

  private void spend(int records) {
    budget -= records;
    spent.addAndGet(records);
    meter.reserve(BYTES_PER_RECORD);
    meter.tick(STEPS_PER_RECORD);
  }
}
