/**
 * The search that binds relationships as it crosses them, for conditions and for paths of any
 * length.
 *
 * <p>May use: column, control, engine.threads, engine.walk.step, graph, problem, sets.
 */
package org.dge.internal.engine.walk;
