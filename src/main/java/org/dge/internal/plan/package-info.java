/**
 * Chooses how a call finds or counts its matches, and applies its options.
 *
 * <p>May use: control, engine.algebra, engine.sets, engine.sets.filter, engine.sets.query,
 * engine.sets.search, engine.sets.search.prune, engine.threads, engine.walk, expression, graph,
 * pattern, problem, store, symmetry, neo4j.
 */
package org.dge.internal.plan;
