/**
 * The search over nodes, for when only the ends of a path matter.
 *
 * <p>May use: column, control, graph, problem, sets.
 */
package org.dge.internal.engine.spread;
