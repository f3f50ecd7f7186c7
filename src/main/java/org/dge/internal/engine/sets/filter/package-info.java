/**
 * Each vertex's candidates, by fGQL and its comparisons.
 *
 * <p>May use: control, engine.sets.query, graph, problem, sets.
 */
package org.dge.internal.engine.sets.filter;
