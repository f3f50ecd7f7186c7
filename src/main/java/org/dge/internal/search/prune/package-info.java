/**
 * The rules that end a branch early, one class for each.
 *
 * <p>May use: control, filter, graph, query, search.state, sets.
 */
package org.dge.internal.search.prune;
