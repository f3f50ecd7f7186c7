package org.dge.internal.query;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a pattern node asks of a graph node.
 *
 * @param labelSets the label sets that it accepts
 * @param requiredLabels labels that all of those sets have
 * @param bound the only nodes that it may take, or null for any
 * @param lookups opens the indexes that can list its nodes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Vertex(
    int[] labelSets,
    int[] requiredLabels,
    int @Nullable [] bound,
    List<NodeScreen> screens,
    Supplier<List<NodeLookup>> lookups) {}
