/**
 * A pattern's conditions as constraints: where each runs, and what is loaded for it.
 *
 * <p>May use: column, control, expression.bounds, expression.compile, expression.evaluate, graph,
 * pattern, problem, store, store.kernel, store.load, neo4j.
 */
package org.dge.internal.expression;
