/**
 * Plans one pattern as a join that gives no more rows than what follows it can tell apart.
 *
 * <p>May use: column, control, graph, pattern, query.aggregate, query.code, query.data, query.path,
 * query.range, query.rewrite, query.step, query.tree, neo4j.
 */
package org.dge.internal.query.join;
