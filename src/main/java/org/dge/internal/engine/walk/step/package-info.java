/**
 * The steps of a walk as plain data, which the planner makes and the walk follows.
 *
 * <p>May use: column, problem.
 */
package org.dge.internal.engine.walk.step;
