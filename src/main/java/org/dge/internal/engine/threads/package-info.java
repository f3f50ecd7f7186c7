/**
 * Threads, and how they split work and hand on rows.
 *
 * <p>May use: control, engine.sets.search.state, problem.
 */
package org.dge.internal.engine.threads;
