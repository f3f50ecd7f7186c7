/**
 * Counting small shapes by signed sums, without visiting them.
 *
 * <p>May use: control, graph, query, search.threads, sets.
 */
package org.dge.internal.algebra;
