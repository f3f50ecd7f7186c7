/**
 * {@code dge.subgraphs}: the elements that take part in matches, in groups, at a cost that follows
 * the elements and not the matches.
 *
 * <p>May use: control, engine.sets.filter, expression, graph, pattern, problem, resolve, run, sets,
 * symmetry, neo4j.
 */
package org.dge.internal.subgraphs;
