/**
 * Counting within that search, by parts, leaves and a cache.
 *
 * <p>May use: control, engine.sets.query, engine.sets.search, engine.sets.search.prune,
 * engine.sets.search.state, engine.threads, problem, sets.
 */
package org.dge.internal.engine.sets.count;
