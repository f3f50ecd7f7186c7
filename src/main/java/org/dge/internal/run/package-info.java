/**
 * Loads what a plan needs and runs it into a sink, in the same way for every engine.
 *
 * <p>May use: control, engine.algebra, engine.sets, engine.sets.filter, engine.sets.query,
 * engine.sets.search, engine.sets.search.prune, engine.spread, engine.threads, engine.walk,
 * engine.walk.step, expression, expression.compile, graph, pattern, planner, problem, resolve,
 * store, store.cache, store.kernel, store.load, symmetry, neo4j.
 */
package org.dge.internal.run;
