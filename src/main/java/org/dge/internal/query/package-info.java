/**
 * A pattern in one graph's terms, and a match of it.
 *
 * <p>May use: control, graph, sets.
 */
package org.dge.internal.query;
