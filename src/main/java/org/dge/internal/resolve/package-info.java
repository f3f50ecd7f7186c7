/**
 * Turns a pattern and a call's options into problems on one graph.
 *
 * <p>May use: control, engine.sets.filter, engine.sets.search, expression, expression.compile,
 * graph, pattern, problem, store, store.kernel, store.load, symmetry, neo4j.
 */
package org.dge.internal.resolve;
