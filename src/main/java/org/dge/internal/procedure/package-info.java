/**
 * The Cypher surface: arguments in, rows out.
 *
 * <p>May use: control, engine.algebra, engine.sets, expression, graph, pattern, pattern.text, plan,
 * problem, store, symmetry, neo4j.
 */
package org.dge.internal.procedure;
