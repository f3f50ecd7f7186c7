/**
 * The Cypher surface: arguments in, rows out.
 *
 * <p>May use: control, engine.algebra, expression, graph, pattern, pattern.text, planner, problem,
 * query, resolve, run, store, subgraphs, symmetry, neo4j.
 */
package org.dge.internal.procedure;
