/**
 * The shortcuts that a walk takes while it runs.
 *
 * <p>May use: column, control, engine.walk, engine.walk.step, graph, problem, sets.
 */
package org.dge.internal.engine.walk.prune;
