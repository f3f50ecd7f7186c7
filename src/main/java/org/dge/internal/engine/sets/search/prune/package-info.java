/**
 * The rules that end a branch early, one class for each.
 *
 * <p>May use: control, engine.sets.filter, engine.sets.query, engine.sets.search.state, graph,
 * sets.
 */
package org.dge.internal.engine.sets.search.prune;
