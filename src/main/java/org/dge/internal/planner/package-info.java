/**
 * Every choice of how a call is answered, made once, as an immutable plan that prints. It samples
 * the graph, and runs no search.
 *
 * <p>May use: column, control, engine.algebra, engine.sets.filter, engine.sets.query,
 * engine.sets.search, engine.spread, engine.walk, engine.walk.prune, engine.walk.step, expression,
 * expression.bounds, expression.compile, graph, pattern, problem, resolve, store.cache, neo4j.
 */
package org.dge.internal.planner;
