/**
 * One call's hold on Neo4j: its transaction, its time and memory, and its queries in Cypher. Only
 * the packages under this one read Neo4j's kernel.
 *
 * <p>May use: control, store.cache, store.kernel, neo4j.
 */
package org.dge.internal.store;
