/**
 * Runs the search or the counter on a query, alone or on threads.
 *
 * <p>May use: control, engine.sets.count, engine.sets.filter, engine.sets.query,
 * engine.sets.search, engine.sets.search.prune, engine.sets.search.state, engine.threads, problem.
 */
package org.dge.internal.engine.sets;
