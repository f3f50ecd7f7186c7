/**
 * Threads, and how they split work and hand on rows.
 *
 * <p>May use: control, problem.
 */
package org.dge.internal.engine.threads;
