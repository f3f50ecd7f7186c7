/**
 * Groups and their aggregates, both for a query's own and for the rows that a join merges.
 *
 * <p>May use: control, graph, pattern, query.code, query.data, query.range, query.step, query.tree,
 * sets, neo4j.
 */
package org.dge.internal.query.aggregate;
