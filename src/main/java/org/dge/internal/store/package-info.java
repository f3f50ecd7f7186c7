/**
 * The only code that reads Neo4j's kernel: loading, caching, freshness, privileges and memory.
 *
 * <p>May use: column, control, graph, pattern, problem, neo4j.
 */
package org.dge.internal.store;
