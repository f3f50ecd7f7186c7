/**
 * The Cypher surface: arguments in, rows out.
 *
 * <p>May use: control, cypher.bind, engine.algebra, expression, expression.compile, graph, pattern,
 * pattern.text, planner, problem, query, resolve, run, store, store.cache, store.kernel,
 * store.load, subgraphs, symmetry, neo4j.
 */
package org.dge.internal.procedure;
