/**
 * A pattern in one graph's terms, and a match of it.
 *
 * <p>May use: control, graph.
 */
package org.dge.internal.problem;
