/**
 * The loop over sets of candidates, with failing sets, and its orders.
 *
 * <p>May use: control, engine.sets.query, engine.sets.search.prune, engine.sets.search.state,
 * engine.threads, graph, problem, sets.
 */
package org.dge.internal.engine.sets.search;
