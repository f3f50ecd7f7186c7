/**
 * The search that binds relationships as it crosses them, for conditions and for paths of any
 * length.
 *
 * <p>May use: column, control, graph, query, search.threads, sets.
 */
package org.dge.internal.walk;
