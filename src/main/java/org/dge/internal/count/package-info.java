/**
 * Counting within that search, by parts, leaves and a cache.
 *
 * <p>May use: control, query, search, search.prune, search.state, search.threads, sets.
 */
package org.dge.internal.count;
