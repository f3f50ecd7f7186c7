/**
 * A pattern in one graph's terms, with every requirement as a constraint that says what it reads.
 *
 * <p>May use: column, control, graph, sets.
 */
package org.dge.internal.problem;
