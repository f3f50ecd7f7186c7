/**
 * One thread's partial match, and the sets that it leaves.
 *
 * <p>May use: control, filter, graph, query, sets.
 */
package org.dge.internal.search.state;
