/**
 * The graph as whole queries read it: flat lists of one type's relationships, and columns.
 *
 * <p>May use: column, control, graph, pattern, query.tree, store.kernel, store.load, neo4j.
 */
package org.dge.internal.query.data;
