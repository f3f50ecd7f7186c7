/**
 * The loop over sets of candidates, with failing sets, and its orders.
 *
 * <p>May use: control, query, search.prune, search.state, search.threads, sets.
 */
package org.dge.internal.search;
