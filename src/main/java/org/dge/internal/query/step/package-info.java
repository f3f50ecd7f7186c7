/**
 * The steps that rows are pushed through. A row is the values in some cells, with a weight that
 * says how many times it stands.
 *
 * <p>May use: control, graph, query.code, query.data, query.range, query.tree, sets, neo4j.
 */
package org.dge.internal.query.step;
