/**
 * Every choice of how a call is answered, made once, as an immutable plan that prints. It samples
 * the graph, and runs no search.
 *
 * <p>May use: column, control, engine.algebra, engine.sets.filter, engine.sets.query,
 * engine.sets.search, engine.spread, engine.walk, expression, graph, pattern, problem, resolve,
 * store, neo4j.
 */
package org.dge.internal.planner;
