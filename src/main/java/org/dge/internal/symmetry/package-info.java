/**
 * A pattern's symmetries, as orderings among its nodes.
 *
 * <p>May use: control, pattern, problem, sets.
 */
package org.dge.internal.symmetry;
