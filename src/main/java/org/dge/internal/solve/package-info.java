/**
 * Runs the search or the counter on a query, alone or on threads.
 *
 * <p>May use: control, count, filter, query, search, search.prune, search.state, search.threads.
 */
package org.dge.internal.solve;
