/**
 * Chooses how a call finds or counts its matches, and applies its options.
 *
 * <p>May use: algebra, condition, control, filter, graph, pattern, query, search, search.prune,
 * search.threads, solve, store, symmetry, walk, neo4j.
 */
package org.dge.internal.plan;
