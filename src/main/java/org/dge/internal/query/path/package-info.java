/**
 * The repeated parts of patterns: every trail, or only their ends.
 *
 * <p>May use: column, control, graph, query.code, query.data, query.range, query.step, query.tree,
 * neo4j.
 */
package org.dge.internal.query.path;
