/**
 * Expressions as typed code over cells. What is not of one plain type is Neo4j's own value, and
 * Neo4j's own code works on it.
 *
 * <p>May use: column, control, graph, pattern, query.data, query.tree, store.kernel, store.load,
 * neo4j.
 */
package org.dge.internal.query.code;
