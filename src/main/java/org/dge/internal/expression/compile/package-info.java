/**
 * Turns an expression into an evaluator, into primitive code, or into a query for Cypher.
 *
 * <p>May use: column, control, expression.evaluate, graph, pattern, problem, store, store.kernel,
 * store.load, neo4j.
 */
package org.dge.internal.expression.compile;
