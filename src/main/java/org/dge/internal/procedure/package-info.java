/**
 * The Cypher surface: arguments in, rows out.
 *
 * <p>May use: algebra, control, graph, pattern, pattern.text, plan, query, solve, store, symmetry,
 * neo4j.
 */
package org.dge.internal.procedure;
