/**
 * What a condition implies about the order of keys, which a search can seek and prune by.
 *
 * <p>May use: column, control, expression.compile, expression.evaluate, graph, pattern, problem,
 * store.load, neo4j.
 */
package org.dge.internal.expression.bounds;
