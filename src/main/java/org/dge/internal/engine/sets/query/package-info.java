/**
 * A fixed pattern as the set search sees it: all relationships between two vertices are one arc.
 *
 * <p>May use: control, graph, problem, sets.
 */
package org.dge.internal.engine.sets.query;
