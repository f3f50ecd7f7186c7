/**
 * Whole queries: what dge takes of one, its groups and top rows, and the hand-over to Cypher.
 *
 * <p>May use: column, control, engine.sets.filter, engine.sets.search, expression, graph, pattern,
 * pattern.text, planner, problem, resolve, run, sets, store, neo4j.
 */
package org.dge.internal.query;
