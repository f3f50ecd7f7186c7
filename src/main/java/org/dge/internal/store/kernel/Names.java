package org.dge.internal.store.kernel;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.NodeLookup;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.InternalIndexState;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.SchemaReadCore;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.internal.schema.IndexType;
import org.neo4j.internal.schema.SchemaDescriptors;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.token.api.NamedToken;
import org.neo4j.values.storable.Value;

/** Labels, types and property keys, by name and by token id. An unknown name has the id -1. */
public final class Names {
  private static final int ANY = -1;
  private static final int STEPS_PER_RECORD = 16;

  private final KernelTransaction kernel;
  private final TokenRead tokens;

  /** The kinds of index that a MATCH can seek in, by Neo4j's names. */
  public enum IndexKind {
    RANGE,
    TEXT,
    POINT
  }

  /** An index, with the properties that it is of. */
  public record Index(List<String> keys, IndexKind kind, boolean isUnique) {}

  public Names(KernelTransaction kernel) {
    this.kernel = kernel;
    this.tokens = kernel.tokenRead();
  }

  public int label(String name) {
    return tokens.nodeLabel(name);
  }

  public int type(String name) {
    return tokens.relationshipType(name);
  }

  public int propertyKey(String name) {
    return tokens.propertyKey(name);
  }

  public String labelName(int label) {
    return tokens.labelGetName(label);
  }

  String propertyKeyName(int key) {
    return tokens.propertyKeyGetName(key);
  }

  public String typeName(int type) {
    return tokens.relationshipTypeGetName(type);
  }

  /** Those that the caller may be shown. */
  public List<String> allPropertyKeys() {
    return select(tokens.propertyKeyGetAllTokens(), key -> true);
  }

  public List<String> allTypes() {
    return select(tokens.relationshipTypesGetAllTokens(), type -> true);
  }

  /** The labels that some node visible to the caller has, so naming one reveals nothing. */
  public List<String> labelsInUse(Meter meter) {
    if (Privileges.seeEverything(kernel)) {
      OwnWrites own = OwnWrites.of(kernel);
      return select(
          tokens.labelsGetAllTokens(),
          label ->
              kernel.dataRead().estimateCountsForNode(label) > 0
                  || (own != null && own.addLabel(label)));
    }
    // Neo4j's own count would scan for each label, and could not be stopped.
    IntOpenHashSet seen = new IntOpenHashSet();
    try (NodeCursor nodes =
        kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (kernel.dataRead().allNodesScan(nodes); nodes.next(); meter.tick(STEPS_PER_RECORD)) {
        for (int label : nodes.labels().all()) {
          seen.add(label);
        }
      }
    }
    return select(tokens.labelsGetAllTokens(), seen::contains);
  }

  /** As {@link #labelsInUse}. */
  public List<String> typesInUse(Meter meter) {
    if (Privileges.seeEverything(kernel)) {
      OwnWrites own = OwnWrites.of(kernel);
      return select(
          tokens.relationshipTypesGetAllTokens(),
          type ->
              kernel.dataRead().estimateCountsForRelationships(ANY, type, ANY) > 0
                  || (own != null && own.addType(type)));
    }
    IntOpenHashSet seen = new IntOpenHashSet();
    try (RelationshipScanCursor links =
        kernel
            .cursors()
            .allocateRelationshipScanCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (kernel.dataRead().allRelationshipsScan(links);
          links.next();
          meter.tick(STEPS_PER_RECORD)) {
        seen.add(links.type());
      }
    }
    return select(tokens.relationshipTypesGetAllTokens(), seen::contains);
  }

  /** The indexes of a label, or of a type, that are neither populating nor failed. */
  public List<Index> onlineIndexes(String name, boolean isLabel) {
    List<Index> found = new ArrayList<>();
    int token = isLabel ? label(name) : type(name);
    if (token >= 0) {
      // This view of the schema takes no lock, and so never waits.
      SchemaReadCore schema = kernel.schemaRead().snapshot();
      Iterator<IndexDescriptor> indexes =
          isLabel ? schema.indexesGetForLabel(token) : schema.indexesGetForRelationshipType(token);
      indexes.forEachRemaining(
          index -> {
            IndexType type = index.getIndexType();
            if ((type == IndexType.RANGE || type == IndexType.TEXT || type == IndexType.POINT)
                && isOnline(index, schema)) {
              found.add(
                  new Index(
                      Arrays.stream(index.schema().getPropertyIds())
                          .mapToObj(this::propertyKeyName)
                          .toList(),
                      IndexKind.valueOf(type.name()),
                      index.isUnique()));
            }
          });
    }
    return found;
  }

  /** The nodes with a label and a value, or null unless a range index has just that property. */
  public @Nullable NodeLookup seek(String label, String key, Value value, Meter meter) {
    SchemaReadCore schema = kernel.schemaRead().snapshot();
    IndexDescriptor index =
        label(label) < 0 || propertyKey(key) < 0
            ? null
            : schema.index(
                SchemaDescriptors.forLabel(label(label), propertyKey(key)), IndexType.RANGE);
    return index == null || index.equals(IndexDescriptor.NO_INDEX) || !isOnline(index, schema)
        ? null
        : new IndexSeek(kernel, index, value, meter);
  }

  /** The tokens of all labels, or of all types. They need not be consecutive. */
  public IntStream tokens(boolean ofLabels) {
    IntStream.Builder ids = IntStream.builder();
    (ofLabels ? tokens.labelsGetAllTokens() : tokens.relationshipTypesGetAllTokens())
        .forEachRemaining(token -> ids.add(token.id()));
    return ids.build();
  }

  private static boolean isOnline(IndexDescriptor index, SchemaReadCore schema) {
    try {
      return schema.indexGetStateNonLocking(index) == InternalIndexState.ONLINE;
    } catch (KernelException dropped) {
      return false;
    }
  }

  private static List<String> select(Iterator<NamedToken> all, IntPredicate wanted) {
    List<String> names = new ArrayList<>();
    all.forEachRemaining(
        token -> {
          if (wanted.test(token.id())) {
            names.add(token.name());
          }
        });
    return names;
  }
}
