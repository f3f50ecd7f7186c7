/**
 * Each vertex's candidates, by fGQL and its comparisons.
 *
 * <p>May use: control, graph, query, sets.
 */
package org.dge.internal.filter;
