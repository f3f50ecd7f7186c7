/**
 * Cypher's operators, functions and loops on Neo4j's values, within limits of time and size.
 *
 * <p>May use: control, graph, pattern, problem, sets, neo4j.
 */
package org.dge.internal.expression.evaluate;
