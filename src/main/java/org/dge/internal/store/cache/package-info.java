/**
 * What calls share: snapshots, columns and plans within a budget, and the log of commits that keeps
 * them fresh.
 *
 * <p>May use: column, control, graph, store.kernel, neo4j.
 */
package org.dge.internal.store.cache;
