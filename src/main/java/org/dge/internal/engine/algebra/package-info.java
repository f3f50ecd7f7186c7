/**
 * Counting small shapes by signed sums, without visiting them.
 *
 * <p>May use: control, engine.sets.query, engine.threads, graph, problem, sets.
 */
package org.dge.internal.engine.algebra;
