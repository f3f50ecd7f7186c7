/**
 * What one transaction has and may see, on any release of Neo4j: names, privileges, its own writes
 * and values.
 *
 * <p>May use: column, control, graph, pattern, problem, neo4j.
 */
package org.dge.internal.store.kernel;
