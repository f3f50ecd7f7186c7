/**
 * Threads, and how they split work and hand on rows.
 *
 * <p>May use: control, query, search.state, sets.
 */
package org.dge.internal.search.threads;
