/**
 * Reads a call's graph and its properties from the store, or brings cached ones up to date.
 *
 * <p>May use: column, control, graph, store, store.cache, store.kernel, neo4j.
 */
package org.dge.internal.store.load;
